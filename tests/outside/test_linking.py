"""Firmware holds only the code that its registers need."""

import os
import pathlib
import tempfile
import unittest

from support import REGBOOK, ROOT, TARGET, run

MAP = """
format: 1
device: { name: big }
modbus: { numbering: zero_based }
registers:
  setpoint: { address: 0, type: i16, scale: 0.1, access: rw }
  decimals: { address: 1 }
  ceiling: { address: 2, type: i16 }
  held: { address: 3, type: i16, scale: { decimals: decimals }, max: { register: ceiling }, access: rw }
  half: { address: 4, type: f16, access: rw }
  octal: { address: 5, encoding: octal, access: rw }
"""
MANIFEST = f"""
package = {{ name = "firmware", edition = "2021" }}
dependencies.big = {{ path = "big", default-features = false }}
dependencies.regbook = {{ path = "{ROOT}/runtime", default-features = false }}
features.bare = []
profile.release = {{ opt-level = "z", lto = true, codegen-units = 1, panic = "abort" }}
[workspace]
"""
OPTIONAL = ["plan_with_needs", "checks::limits", "half::encode", "integer::respell", "framing::tcp"]


def symbols(folder, source):
    (folder / "src/main.rs").write_text(source.replace('regbook::include_map!("big");', ""))
    run("cargo", "build", "--release", cwd=folder, env={**os.environ, "CARGO_TARGET_DIR": str(TARGET / "linking")})
    return run("nm", "--demangle", TARGET / "linking/release/firmware")


class Linking(unittest.TestCase):
    def test_what_is_not_used_is_dropped(self):
        plain = (ROOT / "tests/benchmarks/firmware.rs").read_text()
        uses = "let big = big::Big::new(&bus, 1); black_box((big.held().read(), big.half().read(), big.octal().read())).0.ok();"
        rich = plain.replace("let setpoint", uses + "let setpoint").replace("Framing::Rtu", "Framing::Tcp")
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            (folder / "src").mkdir()
            (folder / "big.yaml").write_text(MAP)
            (folder / "Cargo.toml").write_text(MANIFEST)
            run(REGBOOK, "generate", "big.yaml", "--no-docs", "--runtime", ROOT / "runtime", "--out", ".", cwd=folder)
            few, many = symbols(folder, plain), symbols(folder, rich)
        self.assertEqual([part for part in OPTIONAL if part in many], OPTIONAL)
        self.assertEqual(
            [part for part in [*OPTIONAL, "in_order", "DateTime", "upload", "codec::text"] if part in few], []
        )
