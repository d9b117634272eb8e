//! From an unknown device to its settings and its traffic.

use regbook::{Exception, Table};
use regbook_sim::{Fault, Map, Server, Simulator};
use serde_json::{Value, json};

use crate::support::{Folder, repository};
use crate::tools::device;

fn dryer(folder: &Folder) -> (Simulator, Server, String) {
    let simulator = Simulator::new(&Map::load(folder.path("dryer.yaml")).unwrap());
    let server = simulator.listen("tcp://127.0.0.1:0").unwrap();
    let connect = format!("--connect {}", server.address());
    (simulator, server, connect)
}

/// The wire address of each write.
fn writes(simulator: &Simulator) -> Vec<u8> {
    simulator
        .requests()
        .iter()
        .filter(|request| [6, 16].contains(&request.body[0]))
        .map(|request| request.body[2])
        .collect()
}

#[test]
fn a_register_is_reached_by_its_number_with_a_map_or_without() {
    let folder = Folder::new();
    let (simulator, _server, connect) = dryer(&folder);
    assert_eq!(
        folder.json(&format!("read dryer.yaml @2 3 @14.fan {connect}")),
        json!({ "temperature": 21.5, "energy": 12, "setup.options.fan": false })
    );
    folder.fails(1, &format!("read dryer.yaml @4 {connect}"), &["within `energy`"]);
    folder.fails(1, &format!("raw write holding 5 -10 {connect}"), &["--unlock"]);
    folder.ok(&format!("raw write holding 5 -10 --unlock {connect}"));
    assert_eq!(
        folder.json(&format!("raw read holding 4 2 {connect}")),
        json!({ "words": [0, 65_526] })
    );
    folder.ok(&format!("write dryer.yaml @6=2 {connect}"));
    assert_eq!(simulator.words(1, Table::Holding, 5, 1).unwrap(), [20]);
    let (_, server) = device(0, &[0x41C8, 0]);
    assert!(
        folder.ok(&format!("raw read holding 0 2 --connect {}", server.address())).contains("25.0")
    );
}

#[test]
fn a_scan_finds_the_units_and_their_maps_and_writes_nothing() {
    let map = |name| Map::from_sources(name, regbook_maps::SOURCES).unwrap();
    let simulator =
        Simulator::with_units([(2, &map("watlow_f4t.yaml")), (4, &map("ezt_570s.yaml"))]);
    let server = simulator.listen("tcp://127.0.0.1:0").unwrap();
    let found = Folder::new()
        .json(&format!("scan --units 1-4 --timeout 500ms --connect {}", server.address()));
    let summary: Vec<_> =
        found.as_array().unwrap().iter().map(|one| json!([one["unit"], one["maps"]])).collect();
    assert_eq!(summary, [json!([2, ["watlow_f4t"]]), json!([4, []])]);
    assert!(
        simulator.requests().iter().all(|request| [3, 4, 8, 17, 43].contains(&request.body[0]))
    );
}

#[test]
fn a_scan_says_when_it_cannot_choose_a_map() {
    for (map, said) in [("ezt_570s.yaml", "`regbook list`"), ("ez_zone_pm.yaml", "several maps")] {
        let simulator = Simulator::new(&Map::from_sources(map, regbook_maps::SOURCES).unwrap());
        let server = simulator.listen("tcp://127.0.0.1:0").unwrap();
        let scan = format!("scan --units 1 --timeout 500ms --connect {}", server.address());
        let ran = Folder::new().run(&scan);
        assert!(ran.err.contains(said), "{ran:#?}");
    }
}

#[test]
fn a_probe_finds_the_gaps_the_longest_read_and_what_is_lacking() {
    let map = |link, registers| {
        format!(
            "format: 1\ndevice: {{ name: it }}\nmodbus: {{ numbering: zero_based, {link} }}\nregisters: {{ all: {{ address: 0, repeat: {{ count: 20, stride: 2 }} }}, {registers} }}"
        )
    };
    let real = map("max_read: 11, readable: [0-50]", "far: { address: 44 }");
    let folder = Folder::new();
    folder.write(
        "it.yaml",
        map(
            "max_read: 4",
            "log: { address: 41, on_demand: true }, far: { address: 44 }, option: { address: 60 }",
        ),
    );
    let simulator = Simulator::new(&Map::parse(&real).unwrap());
    let server = simulator.listen("tcp://127.0.0.1:0").unwrap();
    let found = folder.json(&format!("probe it.yaml --connect {}", server.address()));
    let readable = json!([{ "table": "holding", "first": 0, "last": 38 }]);
    assert_eq!(
        [&found["max_read"], &found["readable"], &found["lacks"]],
        [&json!(11), &readable, &json!(["option"])]
    );
    let covers_log = |body: &[u8]| (body[2]..body[2] + body[4]).contains(&41);
    assert!(!simulator.requests().iter().any(|request| covers_log(&request.body)));
    let before = simulator.requests().len();
    folder
        .write("ours.yaml", found["map"].as_str().unwrap())
        .ok(&format!("read ours.yaml --connect {}", server.address()));
    assert_eq!(simulator.requests().len() - before, 4 + 1);
    folder
        .write("pm.yaml", folder.ok("probe eastron_sdm120 --connect sim"))
        .ok("generate pm.yaml --no-docs --out out");
}

#[test]
fn a_wait_ends_when_its_goal_holds_or_gives_up() {
    let (folder, wait) =
        (Folder::new(), "wait dryer.yaml temperature --connect sim --every 10ms --give-up 50ms");
    assert_eq!(folder.json(&format!("{wait} --within 21.5 --of setpoint"))["value"], 21.5);
    for goal in ["--above 21.4", "--below 22", "--is 21.5", "--within 0.1 --of 21.4"] {
        folder.ok(&format!("{wait} {goal}"));
    }
    folder.fails(1, &format!("{wait} --below -5"), &["gave up", "21.5 °C"]);
    folder.fails(1, &format!("{wait} --above 0 --for 1h"), &["gave up"]);
    folder.fails(2, &format!("{wait} --within 1"), &["--of"]);
}

#[test]
fn the_frozen_backup_is_restored_in_an_order_that_passes_and_only_once() {
    let folder = Folder::new();
    let (simulator, _server, connect) = dryer(&folder);
    let restore = format!("restore dryer.yaml backup.yaml {connect}");
    assert_eq!(
        (
            folder.json(&format!("{restore} --dry-run")).as_array().unwrap().len(),
            writes(&simulator)
        ),
        (6, vec![])
    );
    let is_provisional =
        || folder.run(&format!("{restore} --dry-run")).err.contains("compared again");
    assert!(is_provisional());
    folder.ok(&restore);
    assert!(!is_provisional());
    assert_eq!(
        simulator.words(1, Table::Holding, 10, 8).unwrap(),
        [1505, 200, 1, 1, 0x6E75, 0x6C6C, 0, 1]
    );
    assert_eq!(writes(&simulator), [11, 12, 10, 13, 14]);
    let saved = folder.ok(&format!("backup dryer.yaml {connect}"));
    folder
        .write("again.yaml", format!("\u{FEFF}{}", saved.replace('\n', "\r\n")))
        .ok(&format!("restore dryer.yaml again.yaml {connect}"));
    folder.ok(&format!("{restore} --include-link"));
    assert_eq!(writes(&simulator)[5..], [17]);
}

#[test]
fn a_wrong_backup_sends_nothing_and_a_failure_says_how_far_it_came() {
    let folder = Folder::new();
    let ((simulator, _server, connect), good) = (dryer(&folder), folder.read("backup.yaml"));
    let restore = format!("restore dryer.yaml it.yaml {connect}");
    for (old, new, said) in [
        ("device: dryer", "device: kiln", "`kiln`"),
        ("setup.station", "setpoint", "no setting"),
        ("150.5", "250", "limit"),
        ("\"null\"", "much too long", "longer"),
    ] {
        let ran = folder.write("it.yaml", good.replace(old, new)).run(&restore);
        assert!(
            ran.status == 1 && ran.err.contains(said) && writes(&simulator).is_empty(),
            "{ran:#?}"
        );
    }
    let (rehearsal, _other, elsewhere) = dryer(&folder);
    folder.write("it.yaml", good).ok(&format!("restore dryer.yaml it.yaml {elsewhere}"));
    let third =
        rehearsal.requests().iter().position(|request| request.body[..3] == [6, 0, 10]).unwrap();
    simulator.inject(
        vec![Fault::None; third].into_iter().chain([Fault::Exception(Exception::ILLEGAL_VALUE)]),
    );
    let ran = folder.run(&format!("{restore} --json"));
    let changes: Vec<Value> = serde_json::from_str(&ran.out).unwrap();
    let states: Vec<_> = changes.iter().map(|change| change["state"].as_str().unwrap()).collect();
    assert_eq!(
        (ran.status, &states[..]),
        (1, &["written", "written", "not_written", "not_written", "not_written", "skipped"][..])
    );
}

#[test]
fn the_frames_of_a_manual_are_decoded_in_each_spelling() {
    let folder = Folder::new();
    let decode = |text: &[u8]| -> Vec<Value> {
        folder
            .write("it.txt", text)
            .ok("decode ezt_570s it.txt --json")
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    };
    let plain = "01 03 00 3D 00 01 15 C6\n01 03 02 00 EC B9 C9\n01 03 02 00 EC B9 00\n01 06 00 3C 00 C8 48 50\n01 06 00 3C 00 C8 48 50\n01 03 00 3C 00 02 04 07\n";
    let read = decode(plain.as_bytes());
    assert_eq!(
        [&read[0]["values"], &read[2]["values"]],
        [&json!({ "loops.1.process_value": 23.6 }), &json!({ "loops.1.setpoint": 20.0 })]
    );
    assert!(
        read[1]["error"].to_string().contains("checksum")
            && read[3]["error"].to_string().contains("no reply")
            && read.len() == 4
    );
    let utf16: Vec<_> =
        format!("\u{FEFF}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for text in [
        plain.replace(' ', "").into_bytes(),
        plain.replace('\n', "\r\n").replace(' ', ",").into(),
        utf16,
    ] {
        assert_eq!(decode(&text), read);
    }
    let ascii = decode(b":0103003D0001BE\n:01030200EC0E\n");
    assert_eq!(ascii[0]["values"], read[0]["values"]);
    let trace = folder.run("read ezt_570s loops.1.setpoint --connect sim --trace").err;
    assert!(
        decode(trace.as_bytes())
            .iter()
            .any(|exchange| exchange["values"]["loops.1.setpoint"] == 0.0)
    );
}

#[test]
fn segments_of_a_capture_are_put_back_in_order() {
    let segment = |is_reply: bool, sequence: u32, payload: &[u8]| {
        let (length, ports) =
            (40 + payload.len() as u8, if is_reply { [1, 246, 9, 9] } else { [9, 9, 1, 246] });
        let ip = [0x45, 0, 0, length, 0, 0, 0, 0, 64, 6, 0, 0, 127, 0, 0, 1, 127, 0, 0, 1];
        let record = [0, 0, length.into(), length.into()].map(u32::to_le_bytes).concat();
        [
            &record[..],
            &ip,
            &ports,
            &sequence.to_be_bytes(),
            &[0, 0, 0, 0, 0x50, 0x18, 1, 0, 0, 0, 0, 0],
            payload,
        ]
        .concat()
    };
    let requests =
        [[0, 1, 0, 0, 0, 6, 1, 3, 0, 1, 0, 1], [0, 2, 0, 0, 0, 6, 1, 3, 0, 5, 0, 1]].concat();
    let replies =
        [[0, 2, 0, 0, 0, 5, 1, 3, 2, 0, 50], [0, 1, 0, 0, 0, 5, 1, 3, 2, 0, 215]].concat();
    let head = [0xA1B2_C3D4, 0x0004_0002, 0, 0, 65_535, 101].map(u32::to_le_bytes).concat();
    let parts =
        [0..4, 15..22, 2..15, 0..4].map(|part| segment(true, part.start as u32, &replies[part]));
    let folder = Folder::new();
    let shown = folder
        .write("it.pcap", [head, segment(false, 0, &requests), parts.concat()].concat())
        .ok("decode dryer.yaml it.pcap");
    let values: Vec<_> = shown.lines().map(|line| line.split_once("read  ").unwrap().1).collect();
    assert_eq!(values, ["setpoint=5.0", "temperature=21.5 °C"]);
}

#[test]
fn a_program_is_drawn_with_its_jumps_and_comes_back_as_a_file() {
    let folder = Folder::new();
    folder.write(
        "cycle.yaml",
        std::fs::read(repository().join("examples/watlow_f4-cycle.yaml")).unwrap(),
    );
    folder.ok("upload watlow_f4 program cycle.yaml --plot cycle.svg");
    // Ten cycles of three and a half hours, and a last half hour.
    assert!(
        ["35h30m", "channel_1.target", "events.event_1"]
            .iter()
            .all(|part| folder.read("cycle.svg").contains(part))
    );
    folder.fails(1, "upload watlow_f4 program cycle.yaml --plot cycle.yaml", &["no SVG"]);
    let (_simulator, address) = folder.simulate("watlow_f4");
    folder.ok(&format!("upload watlow_f4 program cycle.yaml --connect {address}"));
    folder.write(
        "back.yaml",
        folder.ok(&format!("download watlow_f4 program profile=1 channels=1 --connect {address}")),
    );
    folder.ok("upload watlow_f4 program back.yaml --plot back.svg");
    assert_eq!(folder.read("back.svg"), folder.read("cycle.svg"));
}

#[test]
fn a_map_is_listed_folded_searched_and_completed() {
    let folder = Folder::new();
    assert!(folder.ok("list zen16").lines().count() < 200);
    assert!(
        folder
            .ok("list dryer.yaml OUTLET")
            .lines()
            .skip(1)
            .map(|line| &line[..11])
            .eq(["temperature"])
    );
    assert_eq!(folder.ok("complete -- read ezt_570s loops.1.setp"), "loops.1.setpoint\n");
    assert!(folder.ok("completions bash").contains("regbook complete --"));
}
