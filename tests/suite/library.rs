//! The bundled maps against a device that knows no map. The numbers are the manuals' and the drivers'.

use regbook::{Framing, LocalBus, Settings};
use regbook_model::{Driver, Map};
use regbook_sim::Simulator;

use crate::plain_device::Plain;
use crate::support::{Script, bundled};

type Attached = (Plain, Driver<LocalBus<Plain>>);

fn attach(map: &Map, words: &[(u16, u16)]) -> Attached {
    let device = Plain::holding(words);
    (device.clone(), Driver::new(map, device.bus(), 1))
}

/// An EZT that is online, with loop 1 allowed up to 190.0.
fn chamber(words: &[(u16, u16)]) -> Attached {
    attach(&bundled("ezt_570s"), &[&[(0, 1), (64, 1900)], words].concat())
}

fn furnace(words: &[(u16, u16)]) -> Attached {
    attach(&Map::load("compat/1/furnace.yaml").unwrap(), &[&[(0, 1)], words].concat())
}

fn reason<T>(outcome: Result<T, regbook_model::Error>) -> String {
    outcome.err().expect("it must fail").to_string()
}

#[test]
fn an_ezt_that_is_offline_gives_no_reading() {
    for (state, why) in [((180, 1), "offline"), ((0, 0), "not ready")] {
        let (_, ezt) = chamber(&[(61, 236), state]);
        assert!(reason(ezt.read("loops.1.process_value")).contains(why));
    }
    assert_eq!(chamber(&[(61, 236)]).1.read("loops.1.process_value").unwrap().as_f64(), Some(23.6));
}

#[test]
fn an_ezt_snapshot_reads_no_word_only_to_reach_the_links_state() {
    let (device, ezt) = chamber(&[]);
    ezt.snapshot(&[]).unwrap();
    // The manual's readable registers are 0 to 175, and 180.
    assert_eq!(device.reads(), [[0, 60], [60, 60], [120, 56], [180, 1]]);
}

#[test]
fn an_ezt_is_sent_nothing_that_its_manual_forbids() {
    let (device, ezt) = chamber(&[(39, 5)]);
    assert!(reason(ezt.write("loops.1.setpoint", 900)).contains("190"));
    assert!(reason(ezt.run("start", &[("step", "50")])).contains('5'));
    assert!(reason(ezt.run("resume", &[])).contains("on hold"));
    assert!(reason(ezt.write("program.advance", "next")).contains("on hold"));
    let ezt = ezt.with_machine("temperature_humidity").unwrap();
    for (path, value) in [("loops.5.setpoint", "0"), ("chamber_events.event_8", "on")] {
        assert!(reason(ezt.write(path, value)).contains("temperature_humidity"), "{path}");
    }
    assert_eq!(device.writes(), [[0; 0]; 0]);
    ezt.write("loops.1.setpoint", 190).unwrap();
    assert_eq!(device.writes(), [[60, 1900]]);
}

#[test]
fn a_doubtful_ezt_program_opens_with_a_warning_that_names_the_step_and_the_field() {
    let (_, ezt) = chamber(&[]);
    let parse = |rest: &str| ezt.parse_program("program", &format!("name: A\n{rest}"));
    for (step, field) in [
        ("wait_for_loop: [loop_1]", "wait_setpoint"),
        ("guaranteed_soak: [loop_1]", "guaranteed_soak.loop_1"),
        ("jump_count: 2", "jump_to"),
    ] {
        let program = parse(&format!("steps: [{{ duration: 1m }}, {{ duration: 1m, {step} }}]"));
        let warnings = program.unwrap().warnings().to_string();
        assert!(warnings.contains(field) && warnings.contains('2'), "{warnings}");
    }
    let starting = |date: &str| {
        parse(&format!(
            "autostart: by_date\nstart: {{ year: 2026, {date} }}\nsteps: [{{ duration: 1m }}]"
        ))
    };
    assert!(starting("month: 2, day: 31").is_err());
    let warned = |day| {
        starting(&format!("month: 12, day: 21, weekday: {day}")).unwrap().warnings().to_string()
    };
    assert_eq!((warned("friday").contains("weekday"), warned("monday")), (true, String::new()));
}

#[test]
fn each_example_program_comes_back_as_it_was_sent() {
    for (name, file) in [
        ("watlow_f4", "watlow_f4-cycle"),
        ("watlow_f4t", "watlow_f4t-damp-heat"),
        ("ez_zone_pm", "ez_zone_pm-cure"),
        ("eurotherm_2400", "eurotherm_2400-anneal"),
    ] {
        let map = bundled(name);
        let driver = Driver::new(&map, Simulator::new(&map).fake_clock_bus(), 1);
        let program = driver.load_program("program", format!("../examples/{file}.yaml")).unwrap();
        assert_eq!(program.warnings(), "");
        driver.upload(&program).unwrap();
        let which: &[_] = match name {
            "watlow_f4" => &[("profile", "1"), ("channels", "1")],
            "watlow_f4t" => &[("number", "1"), ("loops", "2")],
            "ez_zone_pm" => &[],
            _ => &[("number", "1")],
        };
        // A default for the last would leave out the second loop.
        assert!(
            which.split_last().is_none_or(|(_, rest)| driver.download("program", rest).is_err())
        );
        let back = driver.download("program", which).unwrap();
        let rows = |program: &regbook_model::Program| {
            program.to_string().lines().filter(|line| line.starts_with("  -")).collect::<String>()
        };
        // A jump that names no profile is sent with the one that it is in.
        assert_eq!(rows(&back).replace("profile: 1, ", ""), rows(&program), "{name}");
        for action in ["start", "hold", "stop"] {
            assert!(map.actions().any(|own| own == action), "{name} has no {action}");
        }
    }
}

#[test]
fn a_ramp_that_leaves_out_one_loops_target_is_refused() {
    let (_, f4) = attach(&bundled("watlow_f4"), &[]);
    let steps =
        "steps: [{ kind: timed_ramp, duration: 1m, channel_1: { target: 5 } }, { kind: end }]";
    assert!(f4.parse_program("program", steps).is_ok());
    assert!(
        reason(f4.parse_program("program", &format!("channels: 2\n{steps}")))
            .contains("channel_2.target")
    );
}

#[test]
fn what_the_sources_give_is_mapped() {
    for (name, address, is_writable) in [
        ("watlow_f4t", 2794, true),
        ("watlow_f4t", 2796, true),
        ("watlow_f4", 4004, true),
        ("watlow_f4", 4008, true),
        ("ez_zone_pm", 416, true),
        ("ez_zone_pm", 2586, true),
        ("ez_zone_pm", 2598, true),
        ("zen16", 358, false),
        ("zen16", 8205, true),
    ] {
        let map = bundled(name);
        let mut there = map.registers().filter(|register| register.address() == address);
        assert!(there.any(|register| register.is_writable() == is_writable), "{name} {address}");
    }
}

#[test]
fn a_zen16_takes_the_texts_and_digits_of_its_manual() {
    let bus = LocalBus::new(Script::new([b"\r\n".to_vec()]), Framing::Ascii, Settings::new());
    Driver::new(&bundled("zen16"), &bus, 0)
        .write("texts.displays.1", "Setpoint 1 = ~6 Volts ")
        .unwrap();
    assert_eq!(bus.into_link().sent[0].1, b"SW16385 Setpoint 1 = ~6 Volts *");
    let (_, zen) = attach(&bundled("zen16"), &[(8320, 0o121)]);
    assert!(zen.write("texts.print_string", "1$").is_err());
    assert!(zen.write("texts.print_string", "2*3").is_err());
    let takes = |code| zen.write("channel_1_setup.last_character", code).is_ok();
    assert_eq!([0, 31, 32, 95, 96].map(takes), [true, false, true, true, false]);
    assert_eq!(zen.read("channel_1_setup.display_format_octal").unwrap().to_string(), "121");
    zen.ping().unwrap();
}

#[test]
fn a_letter_stands_for_the_number_in_ascii_mode() {
    let mut link = Script::new([b"21.5\r\n".to_vec(), b"7\r\n".to_vec()]);
    for (map, path, text) in [
        (bundled("zen16"), "displayed", "21.5"),
        (Map::load("compat/1/recorder.yaml").unwrap(), "display", "7"),
    ] {
        let bus = LocalBus::new(link, Framing::Ascii, Settings::new());
        assert_eq!(Driver::new(&map, &bus, 3).read(path).unwrap().as_str(), Some(text));
        link = bus.into_link();
    }
    let sent: Vec<_> = link.sent.iter().map(|(_, frame)| String::from_utf8_lossy(frame)).collect();
    assert_eq!(sent, ["S3R*", "S3RD*"]);
}

#[test]
fn whole_numbers_are_spelled_in_octal_or_as_floats() {
    let (device, furnace) = furnace(&[(92, 0x3FC0)]);
    assert!(furnace.read("baud").is_err(), "1.5 is no whole number");
    furnace.write("baud", 9600).and_then(|()| furnace.write("format", 17)).unwrap();
    assert!(furnace.write("format", 18).is_err() && furnace.write("station", 129).is_err());
    assert_eq!(device.writes(), [vec![92, 0x4616, 0], vec![91, 15]]);
}

#[test]
fn a_limit_or_a_unit_may_be_switched_off() {
    assert!(furnace(&[(94, 0)]).1.write("resume", 9).is_ok());
    assert!(furnace(&[(94, 8)]).1.write("resume", 9).is_err());
    let shown =
        |probe| format!("{:#}", furnace(&[(10, probe), (11, 1), (96, 4)]).1.read("speed").unwrap());
    assert_eq!([shown(0), shown(1)], ["4 °F/min", "4"]);
}

#[test]
fn a_zero_may_stand_for_what_a_register_holds() {
    let (device, recorder) = attach(&Map::load("compat/1/recorder.yaml").unwrap(), &[]);
    let program =
        recorder.parse_program("program", "number: 7\nrows: [{ jump_to: 0 }, { jump_to: 2 }]");
    recorder.upload(&program.unwrap()).unwrap();
    assert_eq!(device.writes(), [[19, 7], [20, 1], [21, 7], [20, 2], [21, 2]]);
}
