#!/usr/bin/env python3
"""Runs the benchmarks, or those named, beside their peers. See docs/performance.md."""

import os
import pathlib
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

HERE = pathlib.Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "outside"))

import descriptions
from support import ROOT, TARGET, chromium, run, serving

WORK = TARGET / "benchmarks"
REGBOOK, WIRE, PEERS, PYTHON = TARGET / "release/regbook", WORK / "release/wire", TARGET / "peers/bin", TARGET / "python/bin/python"
ENVIRONMENT = {**os.environ, "CARGO_TARGET_DIR": str(WORK), "CARGO_INCREMENTAL": "0"}


def measure(*command, status=0, env=ENVIRONMENT, **options):
    """Seconds on the clock, seconds of CPU, and the peak megabytes of any one process."""
    with tempfile.NamedTemporaryFile("r") as peak:
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        # A child of Python would start with Python's own peak.
        done = subprocess.run(["time", "-qf", "%M", "-o", peak.name, *map(str, command)], capture_output=True, text=True, env=env, **options)
        seconds, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
        assert done.returncode == status, f"{command}\n{done.stderr[-3000:]}"
        return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, int(peak.read()) / 1024


def medians(rounds, contenders):
    """Runs each in turn, again and again, so that all meet the same weather."""
    samples = [[contender() for contender in contenders.values()] for _ in range(rounds)]
    return {name: [statistics.median(figure) for figure in zip(*own)] for name, own in zip(contenders, zip(*samples))}


def show(title, results, base):
    print(f"\n{title}")
    for name, (seconds, _, megabytes) in results.items():
        print(f"  {name:<16}{seconds:8.3f} s {seconds / results[base][0]:7.2f} x {megabytes:7.0f} MB", flush=True)


def crate(folder, dependencies, files):
    manifest = f'[package]\nname = "{folder.name}"\nedition = "2021"\n[workspace]\n[dependencies]\n{dependencies}\n'
    for name, text in {"Cargo.toml": manifest, **files}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def generators(work):
    run("cargo", "install", "--locked", "--root", PEERS.parent, "device-driver-cli@2.2.0", "svd2rust@0.37.1")
    driver = crate(work / "driver", 'device-driver = { version = "2.2", default-features = false }', {"big.ddsl": descriptions.device_driver(2000), "src/lib.rs": ""})
    svd = crate(work / "svd", 'vcell = "0.1"\ncritical-section = { version = "1", optional = true }', {"src/big.svd": descriptions.svd(2000)})

    def ours(count):
        (work / f"{count}.yaml").write_text(descriptions.regbook(count))
        shutil.rmtree(work / f"{count}/big/src", ignore_errors=True)
        return measure(REGBOOK, "generate", work / f"{count}.yaml", "--no-docs", "--out", work / str(count))

    show("Generating 2,000 registers", medians(7, {
        "regbook": lambda: ours(2000),
        "regbook, 20,000": lambda: ours(20_000),
        "device-driver": lambda: measure(PEERS / "ddc", "build", "-s", "big.ddsl", "-o", "src/lib.rs", "rust", cwd=driver),
        "svd2rust": lambda: measure(PEERS / "svd2rust", "--target", "none", "-i", "big.svd", cwd=svd / "src"),
    }), "regbook")

    def check(folder):
        (folder / "src/lib.rs").touch()
        return measure("cargo", "check", cwd=folder)

    folders = {"regbook": work / "2000/big", "regbook, 20,000": work / "20000/big", "device-driver": driver}
    for folder in folders.values():
        check(folder)
    show("Checking that code", medians(3, {name: lambda folder=folder: check(folder) for name, folder in folders.items()}), "regbook")


def cold(work):
    folders = {
        "regbook": crate(work / "ours", f'regbook.path = "{ROOT}/runtime"\n[build-dependencies]\nregbook-codegen.path = "{ROOT}/codegen"', {
            "big.yaml": descriptions.regbook(20),
            "build.rs": 'fn main() -> Result<(), regbook_codegen::Error> { regbook_codegen::build("big.yaml") }',
            "src/main.rs": 'regbook::include_map!("big");\nfn main() { _ = big::Big::connect("", 1).and_then(|big| big.r1().read()); }',
        }),
        "device-driver": crate(work / "theirs", 'device-driver = { version = "2.2", features = ["macros"] }', {
            "big.ddsl": descriptions.device_driver(20),
            "src/main.rs": 'device_driver::compile!(manifest: "big.ddsl");\nfn main() {}',
        }),
    }

    def build(folder):
        shutil.rmtree(folder / "target", ignore_errors=True)
        return measure("cargo", "build", "--offline", cwd=folder, env={**os.environ, "CARGO_TARGET_DIR": "target"})

    for folder in folders.values():
        run("cargo", "fetch", cwd=folder)
    show("A cold build with one small map", medians(3, {name: lambda folder=folder: build(folder) for name, folder in folders.items()}), "device-driver")
    for name, folder in folders.items():
        print(f"  {name}: {len({line.split(' (')[0] for line in run('cargo', 'tree', '--prefix', 'none', cwd=folder).splitlines()}) - 1} crates")


def first(work):
    def command(commit):
        run("git", "clone", ROOT, work / commit)
        run("git", "checkout", commit, cwd=work / commit)
        run("cargo", "fetch", cwd=work / commit)
        words = re.search(r"```sh\n([^#\n]*)", (work / commit / "README.md").read_text())[1].split()
        return measure(*words, cwd=work / commit, env={**os.environ, "CARGO_TARGET_DIR": "target"})

    show("The README's first command, cold", {commit: command(commit) for commit in ("7cfb932", "HEAD")}, "7cfb932")


def firmware(work):
    rest = f"""regbook = {{ path = "{ROOT}/runtime", default-features = false }}
        [build-dependencies]\nregbook-codegen.path = "{ROOT}/codegen"\n[features]\nbare = []
        [profile.release]\nopt-level = "z"\nlto = true\ncodegen-units = 1\npanic = 'abort'"""

    def size(count, *flags):
        folder = crate(work / "firmware", rest, {
            "big.yaml": descriptions.regbook(count) + "  setpoint: { address: 60000, type: i16, scale: 0.1, access: rw }\n",
            "build.rs": 'fn main() -> Result<(), regbook_codegen::Error> { regbook_codegen::build("big.yaml") }',
            "src/main.rs": (HERE / "firmware.rs").read_text(),
        })
        run("cargo", "build", "--release", *flags, cwd=folder, env=ENVIRONMENT)
        sections = (line.split() for line in run("size", "-A", WORK / "release/firmware").splitlines())
        return sum(int(section[1]) for section in sections if section and section[0] in (".text", ".rodata", ".data", ".data.rel.ro"))

    bare = size(20, "--features", "bare")
    print("\nFirmware for one scaled read and one write over RTU")
    for count in 20, 2000:
        print(f"  {count:>5} registers {(size(count) - bare) / 1000:8.1f} kB", flush=True)


def command(_):
    with serving(REGBOOK, "simulate", "eurotherm_2400", "--listen", "tcp://127.0.0.1:0") as address:
        show("One read, from start to exit", medians(101, {
            "regbook": lambda: measure(REGBOOK, "read", "eurotherm_2400", "process_value", "--connect", address),
            "mbpoll": lambda: measure("mbpoll", "-1", "-0", "-r", "32770", "-c", "2", "-p", address.split(":")[-1], "127.0.0.1"),
        }), "mbpoll")


def cpu(work):
    run("cc", "-O2", HERE / "libmodbus_client.c", "-lmodbus", "-o", work / "libmodbus")
    clients = {name: [WIRE, name] for name in ("bare", "regbook", "Driver", "tokio-modbus")}
    clients |= {"libmodbus": [work / "libmodbus"], "pymodbus": [PYTHON, HERE / "pymodbus_client.py"]}
    # Each side has its own core; otherwise the scheduler's choice outweighs the client.
    with serving("taskset", "-c", "0", WIRE, "server") as address:
        used = lambda client, count: measure("taskset", "-c", "1", *client, address, count)[1]
        start = medians(5, {name: lambda client=client: [used(client, 0)] for name, client in clients.items()})
        rounds = [{name: (used(client, 5000) - start[name][0]) / 5000 for name, client in clients.items()} for _ in range(151)]
    print("\nClient CPU for a read of 60 registers")
    for name in clients:
        seconds, ratio = (statistics.median(figures) for figures in zip(*((each[name], each[name] / each["bare"]) for each in rounds)))
        print(f"  {name:<16}{seconds * 1e6:8.1f} us {ratio:6.2f} x", flush=True)


def line(_):
    # Four requests of 8 bytes, replies of 5 bytes and 177 words in all, and a gap after every frame.
    least = 8 * (4 * (8 + 5 + 2 * 3.5) + 2 * 177) * 11 / 9600
    print(f"\nEight EZT-570S snapshots on one line, where the wire needs {least:.3f} s")
    results = medians(3, {client: lambda client=client: [float(figure) for figure in run(WIRE, "line", client).split()] for client in ("regbook", "sleeping")})
    for name, (seconds, breaches) in results.items():
        print(f"  {name:<16}{seconds:8.3f} s {least / seconds:7.1%} {breaches:.0f} breaches", flush=True)


def fleet(work):
    count, minutes = 10_000, int(os.environ.get("MINUTES", 10))
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    print(f"\n{count:,} devices every second, scraped every minute")
    # Two servers, since each device takes two of a process's files.
    half = ["taskset", "-c", "0", WIRE, "devices", count // 2]
    with serving(*half) as first, serving(*half) as second:
        devices = "".join(f'  d{at}: {{ map: {HERE}/wire/sixty.yaml, connect: "tcp://{address}" }}\n' for at, address in enumerate(f"{first},{second}".split(",")))
        (work / "site.yaml").write_text(f'format: 1\nevery: 1s\noutputs: {{ http: {{ listen: "127.0.0.1:0" }} }}\ndevices:\n{devices}')
        with subprocess.Popen(["taskset", "-c", "1", REGBOOK, "log", work / "site.yaml"], stderr=subprocess.PIPE, text=True) as logger:
            try:
                page, started = logger.stderr.readline().split()[-1], time.monotonic()
                for minute in range(1, minutes + 1):
                    time.sleep(started + 60 * minute - time.monotonic())
                    metrics = run("curl", "--silent", "--noproxy", "*", f"{page}metrics")
                    polls, failed, skipped = (sum(map(int, re.findall(rf"\nregbook_{name}_total\S* (\d+)", metrics))) for name in ("polls", "poll_failures", "polls_skipped"))
                    status, stat = (pathlib.Path(f"/proc/{logger.pid}/{name}").read_text() for name in ("status", "stat"))
                    now, peak = (int(re.search(rf"{name}:\s*(\d+)", status)[1]) / 1024 for name in ("VmRSS", "VmHWM"))
                    busy = [int(ticks) / os.sysconf("SC_CLK_TCK") / (60 * minute) for ticks in stat.split()[13:15]]
                    print(f"  minute {minute}: {polls} polls, {failed} failed, {skipped} skipped; {now:.1f} MB, peak {peak:.1f}; "
                          f"{busy[0]:.0%} user, {busy[1]:.0%} system; a scrape of {len(metrics) / 1e6:.0f} MB", flush=True)
            finally:
                logger.kill()


def search(work):
    (work / "big.yaml").write_text(descriptions.regbook(2000))
    run(REGBOOK, "docs", work / "big.yaml", "--out", work / "site")
    keystroke = """async (query) => {
      await new Promise((idle) => setTimeout(idle, 100));
      const input = document.getElementById("s-search"), started = performance.now();
      input.value = query;
      input.dispatchEvent(new Event("input"));
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      return performance.now() - started;
    }"""
    with chromium() as browser:
        page = browser.new_page()
        page.goto((work / "site/big.html").as_uri())
        page.focus("#s-search")
        times = [page.evaluate(keystroke, query[:length]) for query in ("register 1999", "r1234", "0x3D", "41500") * 3 for length in range(1, len(query) + 1)]
    print(f"\nSearch in 2,000 registers, keystroke to paint: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms", flush=True)


def limits(work):
    print("\nChecking maps at and beyond the limits")
    for name, text in {"a full table": descriptions.regbook(65_536), **descriptions.beyond_limits()}.items():
        (work / "map.yaml").write_text(text)
        seconds, _, megabytes = medians(3, {name: lambda: measure(REGBOOK, "check", work / "map.yaml", status=int(name != "a full table"))})[name]
        print(f"  {name:<16}{seconds:8.3f} s {megabytes:7.0f} MB", flush=True)


if __name__ == "__main__":
    if pathlib.Path(sys.prefix) != PYTHON.parents[1]:
        run(sys.executable, "-m", "venv", PYTHON.parents[1])
        run(PYTHON, "-m", "pip", "install", "--requirement", HERE.parent / "outside/requirements.txt")
        os.execv(PYTHON, [PYTHON, *sys.argv])
    run("cargo", "build", "--release", "--package", "regbook-cli", cwd=ROOT)
    run("cargo", "build", "--release", cwd=HERE / "wire", env=ENVIRONMENT)
    for benchmark in generators, cold, first, firmware, command, cpu, line, fleet, search, limits:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as work:
                benchmark(pathlib.Path(work))
