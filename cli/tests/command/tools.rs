//! Other tools' device files. The expected values are worked out by each tool's own rules.

use regbook::Table;
use regbook_sim::{Map, Server, Simulator};
use serde_json::{Value, json};

use crate::support::Folder;

/// A device that answers any holding register.
pub fn device(address: u16, words: &[u16]) -> (Simulator, Server) {
    let map = "format: 1\ndevice: { name: any }\nmodbus: { numbering: zero_based }\n\
        registers: { all: { address: 0, access: rw, repeat: { count: 300, stride: 1 } } }";
    let simulator = Simulator::new(&Map::parse(map).unwrap());
    simulator.set_words(1, Table::Holding, address, words).unwrap();
    let server = simulator.listen("tcp://127.0.0.1:0").unwrap();
    (simulator, server)
}

/// Imports, and reads the words at address 0 by that map. It gives the values and the map.
fn values(folder: &Folder, flags: &str, words: &[u16]) -> (Value, String) {
    let (map, (_, server)) = (folder.ok(&format!("import {flags}")), device(0, words));
    (
        folder.write("it.yaml", &map).json(&format!("read it.yaml --connect {}", server.address())),
        map,
    )
}

#[test]
fn home_assistant_gives_what_it_would_show() {
    let folder = Folder::new();
    folder.write("ha/configuration.yaml", "automation: !include gone.yaml\nmodbus:\n  - { name: hub, host: !secret host, sensors: !include parts/sensors.yaml }\n");
    folder.write(
        "ha/parts/sensors.yaml",
        "\
- &first { name: Outdoor, slave: 1, address: 0, scale: 0.1, offset: -5, unit_of_measurement: °C }
- { <<: *first, name: Broken, address: 1, nan_value: 0x8000 }
- { name: Energy, address: 2, data_type: uint32, swap: word }
- { name: Swapped, address: 2, data_type: uint16, swap: byte }
- { name: Low byte, address: 4, data_type: custom, count: 1, structure: '>xb' }
- { name: Cells, address: 2, virtual_count: 1 }
- { name: Other, slave: 2, address: 9 }
- !include ../../kiln.yaml
",
    );
    folder.fails(2, "import ha/configuration.yaml", &["--unit 1", "--unit 2"]);
    let (read, map) =
        values(&folder, "ha/configuration.yaml --unit 1", &[0xFFF6, 0x8000, 1, 2, 0x12FE]);
    let expected = json!({ "outdoor": -6.0, "broken": null, "energy": 131_073, "swapped": 256, "low_byte": -2, "cells.1": 1, "cells.2": 2 });
    assert_eq!(read, expected);
    assert!(
        map.contains("is not below the imported file's folder")
            && map.contains("source: \"The Home Assistant"),
        "{map}"
    );
}

#[test]
fn esphome_gives_what_it_would_show() {
    let folder = Folder::new();
    folder.write("esp.yaml", "\
substitutions: { tenth: '0.1' }
modbus_controller: [{ id: fast, address: 1 }, { id: slow, address: 0x01 }]
sensor:
  - &it { platform: modbus_controller, modbus_controller_id: fast, register_type: holding, name: Shifted, address: 0, filters: [offset: -1000, multiply: $tenth] }
  - { <<: *it, name: Moved, offset: 2, filters: [], value_type: S_WORD, bitmask: 0xFF00 }
  - { <<: *it, name: Wide, address: 2, value_type: U_DWORD_R, filters: [], lambda: 'return x / 100.0f;', modbus_controller_id: slow }
  - { <<: *it, name: Curved, unit_of_measurement: V, lambda: 'return x * x;' }
  - { <<: *it, name: Truncated, unit_of_measurement: V, lambda: 'return x * (1 / 10);' }
  - { platform: uptime, name: Uptime }
number:
  - { platform: modbus_controller, name: Goal, address: 4, multiply: 10 }
  - { platform: modbus_controller, name: Lopsided, address: 5, lambda: 'return x * 0.1;' }
");
    let (read, map) = values(&folder, "esp.yaml", &[1234, 0xFE00, 1, 2, 215, 215]);
    let expected = json!({ "shifted": 23.4, "moved": 254, "wide": 1310.73, "curved": 1234, "truncated": 1234, "goal": 21.5, "lopsided": 21.5 });
    assert_eq!(read, expected);
    assert!(
        !map.contains("unit:")
            && map.matches("# Check").count() == 3
            && map.matches("access: rw").count() == 1,
        "{map}"
    );
}

#[test]
fn wiren_board_gives_what_it_would_show() {
    let folder = Folder::new();
    folder.write("wb.json", r#"{ "device_type": "probe", // A comment.
  "device": { "parameters": { "mode": { "address": 9, "enum": [0, 1], "enum_titles": ["Volts", "Amps"] } },
    "subdevices": [{ "device_type": "input", "device": { "channels": [{ "name": "Count", "address": 1, "format": "u32" }] } }],
    "channels": [
      { "name": "Heat", "type": "temperature", "address": "010", "format": "s16", "scale": 0.5, "error_value": "0x7FFF" },
      { "name": "Nibble", "address": "0:4:4", "format": "s16" },
      { "name": "Byte", "address": 0, "format": "s8" },
      { "name": "Word", "address": 1, "format": "string", "string_data_size": 2 },
      { "name": "Volts", "address": 7, "scale": 0.1, "condition": "mode==0" },
      { "name": "Amps", "address": 7, "scale": 0.001, "condition": "mode==1" },
      { "name": "In", "device_type": "input", "shift": 2, "stride": 1 },
    ] } }"#);
    let (map, (_, server)) =
        (folder.ok("import wb.json"), device(0, &[0x01F0, 0x48, 0x69, 0, 0, 1, 2, 120, 0xFFFE, 0]));
    let ran = folder
        .write("it.yaml", &map)
        .run(&format!("read it.yaml --json --connect {}", server.address()));
    let expected = json!({ "heat": -1.0, "nibble": 15, "byte": -16, "word": "Hi", "volts": 12.0, "in_count": 65_538, "parameters.mode": "volts" });
    assert_eq!(serde_json::from_str::<Value>(&ran.out).unwrap(), expected);
    assert!(
        ran.err.contains("amps: no reading") && map.contains("unit: °C, unavailable: [0x7FFF] }"),
        "{map}"
    );
}

#[test]
fn sunspec_models_lie_end_to_end_or_where_the_device_has_them() {
    let point = |name, kind, size| json!({ "name": name, "type": kind, "size": size });
    let model = |id: u16, name, more: Vec<Value>, groups| {
        let points = [vec![point("ID", "uint16", 1), point("L", "uint16", 1)], more].concat();
        json!({ "id": id, "group": { "name": name, "points": points, "groups": groups } })
            .to_string()
    };
    let module = json!([{ "name": "module", "count": 0, "points": [{ "name": "DCA", "type": "int16", "size": 1, "sf": "DCA_SF" }] }]);
    let folder = Folder::new();
    folder.write("models/a.json", model(7, "strings", vec![point("DCA_SF", "sunssf", 1)], module));
    folder.write(
        "models/b.json",
        model(8, "meter", vec![point("Pad", "pad", 1), point("WH", "acc32", 2)], json!([])),
    );
    let words = [0x5375, 0x6E53, 7, 3, 0xFFFE, 150, 0x8000, 8, 3, 0, 1, 0, 0xFFFF, 0];
    folder.fails(2, "import models/a.json models/b.json --base 0", &["--count module=N"]);
    let (read, map) =
        values(&folder, "models/a.json models/b.json --base 0 --count module=2", &words);
    let picked =
        ["strings.module.1.dca", "strings.module.2.dca", "meter.wh"].map(|path| read[path].clone());
    assert_eq!(picked, [json!(1.5), Value::Null, json!(65_536)]);
    let (simulator, server) = device(0, &words);
    assert_eq!(folder.ok(&format!("import models --connect {}", server.address())), map);
    assert!(simulator.requests().iter().all(|request| request.body[0] == 3));
    folder.write(
        "it.yaml",
        folder.ok("import models/a.json models/b.json --base 0 --count module=1"),
    );
    folder.fails(
        1,
        &format!("read it.yaml meter.wh --connect {}", server.address()),
        &["another model"],
    );
}

#[test]
fn a_file_past_a_limit_is_refused_by_that_limit() {
    let doubling: String =
        (1..40).map(|at| format!("  - &a{at} [*a{}, *a{}]\n", at - 1, at - 1)).collect();
    for (name, text) in [
        ("laughs.yaml", format!("modbus:\n  - &a0 [x]\n{doubling}")),
        ("deep.yaml", format!("modbus: {}", "[".repeat(100))),
        ("deep.json", format!("{{\"device\": {}", "[".repeat(100))),
        ("itself.yaml", "modbus: !include itself.yaml".into()),
        ("long.csv", "1,a\n".repeat(300_000)),
    ] {
        Folder::new().write(name, text).fails(1, &format!("import {name}"), &["limit"]);
    }
}

#[test]
fn units_that_are_different_secrets_or_variables_are_different_devices() {
    let folder = Folder::new();
    for tag in ["!secret", "!env_var"] {
        folder.write("ha.yaml", format!("modbus:\n- name: gx\n  sensors:\n  - {{ name: Grid, address: 1, slave: {tag} meter }}\n  - {{ name: Charge, address: 2, slave: {tag} battery }}\n"));
        folder.fails(2, "import ha.yaml", &["--hub \"gx/meter\"", "--hub \"gx/battery\""]);
        let map = folder.ok("import ha.yaml --hub gx/battery");
        assert!(map.contains("charge: { address: 2") && !map.contains("grid"), "{map}");
    }
}
