//! What the Modbus specifications lay down: the application protocol 1.1b3, the serial line 1.02,
//! and the TCP guide 1.0b. Numbers in comments are their sections.

use std::time::Duration;

use regbook::{ErrorKind, Exception, Framing, LocalBus, Settings, Table};
use regbook_sim::{Map, Simulator};

use crate::support::{Script, bytes, ms, with_crc, yaml};

fn rtu(replies: &[&str]) -> LocalBus<Script> {
    let replies = replies.iter().map(|pdu| with_crc(&bytes(&format!("01 {pdu}"))));
    LocalBus::new(
        Script::new(replies),
        Framing::Rtu,
        Settings::new().serial("9600 8E1".parse().unwrap()),
    )
}

fn bits(text: &str) -> Vec<bool> {
    text.chars().filter(|bit| *bit != ' ').map(|bit| bit == '1').collect()
}

/// Application protocol, 6.1 to 6.12.
const EXAMPLES: [(&str, &str); 9] = [
    ("01 00 13 00 13", "01 03 CD 6B 05"),
    ("02 00 C4 00 16", "02 03 AC DB 35"),
    ("03 00 6B 00 03", "03 06 02 2B 00 00 00 64"),
    ("04 00 08 00 01", "04 02 00 0A"),
    ("05 00 AC FF 00", "05 00 AC FF 00"),
    ("06 00 01 00 03", "06 00 01 00 03"),
    ("08 00 00 A5 37", "08 00 00 A5 37"),
    ("0F 00 13 00 0A 02 CD 01", "0F 00 13 00 0A"),
    ("10 00 01 00 02 04 00 0A 01 02", "10 00 01 00 02"),
];
const COILS: &str = "10110011 11010110 101";
const INPUTS: &str = "00110101 11011011 101011";

#[test]
fn the_client_speaks_the_example_of_each_function() {
    let bus = rtu(&EXAMPLES.map(|(_, reply)| reply));
    let (unit, mut coils, mut inputs, mut words) = (bus.unit(1), [false; 19], [false; 22], [0; 4]);
    unit.read_coils(19, &mut coils).unwrap();
    unit.read_discrete_inputs(196, &mut inputs).unwrap();
    unit.read_holding_registers(107, &mut words[..3]).unwrap();
    unit.read_input_registers(8, &mut words[3..]).unwrap();
    unit.write_coil(172, true).unwrap();
    unit.write_register(1, 3).unwrap();
    unit.loop_back(0xA537).unwrap();
    unit.write_coils(19, &bits("10110011 10")).unwrap();
    unit.write_registers(1, &[0x000A, 0x0102]).unwrap();
    assert_eq!(
        (coils.to_vec(), inputs.to_vec(), words),
        (bits(COILS), bits(INPUTS), [555, 0, 100, 10])
    );
    let sent: Vec<_> = bus.into_link().sent.into_iter().map(|(_, frame)| frame).collect();
    assert_eq!(sent, EXAMPLES.map(|(request, _)| with_crc(&bytes(&format!("01 {request}")))));
}

/// Every address of every table.
fn open_device() -> Simulator {
    let tables =
        ["coil, access: rw", "discrete", "input", "holding, access: rw"].iter().enumerate();
    let lines = tables.map(|(at, table)| {
        format!("t{at}: {{ address: 0, table: {table}, repeat: {{ count: 2000, stride: 1 }} }}\n")
    });
    Simulator::new(&Map::parse(&yaml("", &lines.collect::<String>())).unwrap())
}

fn ask(simulator: &Simulator, request: &str) -> Vec<u8> {
    use regbook::Link;
    let (mut link, mut reply) = (simulator.fake_clock_link(Framing::Rtu), [0; 256]);
    link.send(&with_crc(&bytes(&format!("01 {request}")))).unwrap();
    let length = link.receive(&mut reply, ms(100)).unwrap();
    reply[1..length - 2].to_vec()
}

#[test]
fn the_simulator_answers_the_example_of_each_function() {
    let simulator = open_device();
    let as_words = |text| bits(text).into_iter().map(u16::from).collect::<Vec<_>>();
    simulator.set_words(1, Table::Coil, 19, &as_words(COILS)).unwrap();
    simulator.set_words(1, Table::Discrete, 196, &as_words(INPUTS)).unwrap();
    simulator.set_words(1, Table::Holding, 107, &[555, 0, 100]).unwrap();
    simulator.set_words(1, Table::Input, 8, &[10]).unwrap();
    for (request, reply) in EXAMPLES {
        assert_eq!(ask(&simulator, request), bytes(reply));
    }
    for (request, reply) in [
        ("03 00 00 00 7E", "83 03"),
        ("01 00 00 07 D1", "81 03"),
        ("03 00 00 00 00", "83 03"),
        ("05 00 00 00 01", "85 03"),
        ("03 FF FF 00 02", "83 02"),
        ("11 00", "91 01"),
    ] {
        assert_eq!(ask(&simulator, request), bytes(reply), "{request}");
    }
}

#[test]
fn each_function_takes_its_greatest_quantity_and_no_more() {
    let simulator = open_device();
    let bus = simulator.fake_clock_bus();
    let unit = bus.unit(1);
    type Call<'a> = &'a dyn Fn(usize) -> regbook::Result<()>;
    let functions: [(usize, Call<'_>); 6] = [
        (2000, &|count| unit.read_coils(0, &mut vec![false; count])),
        (2000, &|count| unit.read_discrete_inputs(0, &mut vec![false; count])),
        (125, &|count| unit.read_holding_registers(0, &mut vec![0; count])),
        (125, &|count| unit.read_input_registers(0, &mut vec![0; count])),
        (1968, &|count| unit.write_coils(0, &vec![true; count])),
        (123, &|count| unit.write_registers(0, &vec![1; count])),
    ];
    for (most, call) in functions {
        call(most).unwrap();
        for count in [0, most + 1] {
            assert!(matches!(call(count).unwrap_err().kind(), ErrorKind::InvalidRequest(_)));
        }
    }
    assert_eq!(simulator.requests().len(), 6);
}

/// Application protocol, 7: both come after the device has begun to act.
#[test]
fn exceptions_04_and_05_leave_the_outcome_of_a_write_unknown() {
    let write = |reply| rtu(&[reply]).unit(1).write_register(1, 3).unwrap_err().kind().clone();
    for (reply, code) in [("86 04", "exception 04"), ("86 05", "exception 05")] {
        assert!(matches!(write(reply), ErrorKind::OutcomeUnknown(cause) if cause.contains(code)));
    }
    assert_eq!(write("86 03"), ErrorKind::Exception(Exception::ILLEGAL_VALUE));
    let read = rtu(&["83 04"]).unit(1).read_holding_registers(1, &mut [0]);
    assert_eq!(*read.unwrap_err().kind(), ErrorKind::Exception(Exception::DEVICE_FAILURE));
}

/// Serial line, 2.5.1.1 and 2.4.1. A character is 11 bits.
#[test]
fn the_line_is_heard_idle_before_the_first_request_and_rests_after_a_broadcast() {
    let bus = rtu(&[]);
    bus.broadcast().write_register(1, 3).unwrap();
    bus.broadcast().write_register(1, 3).unwrap();
    let characters = |count: f64| Duration::from_secs_f64(count * 11.0 / 9600.0);
    let [(first, frame), (second, _)] = &bus.into_link().sent[..] else {
        panic!("each is sent once")
    };
    assert_eq!(*frame, with_crc(&bytes("00 06 00 01 00 03")));
    assert!(*first >= characters(3.5) && *second - *first >= characters(8.0) + ms(200));
}

/// TCP guide, 4.4.1.3.
#[test]
fn a_tcp_reply_may_carry_unit_255_and_no_other_unit_but_the_one_asked() {
    let bus = |replies: &[&str]| {
        let script = Script::new(replies.iter().map(|reply| bytes(reply)));
        LocalBus::new(script, Framing::Tcp, Settings::new().retries(0))
    };
    let read = |bus: &LocalBus<Script>, unit| {
        let mut word = [0];
        bus.unit(unit).read_holding_registers(4, &mut word).ok().map(|()| word[0])
    };
    assert_eq!(read(&bus(&["1D 1D 00 00 00 05 FF 03 02 00 07"]), 1), Some(7));
    assert_eq!(read(&bus(&["1D 1D 00 00 00 05 02 03 02 00 07"]), 1), None);
    assert_eq!(read(&bus(&["1D 1D 00 01 00 05 01 03 02 00 07"]), 1), None);
    // Behind a gateway, 255 may be a unit like any other, and this its late reply.
    let shared = bus(&["", "1D 1D 00 00 00 05 FF 03 02 00 07"]);
    assert_eq!([read(&shared, 255), read(&shared, 1)], [None, None]);
}

/// Application protocol, 6.16, 6.17 and 6.21.
#[test]
fn the_client_speaks_the_examples_of_masks_combined_writes_and_identification() {
    let objects = |texts: &[(u8, &str)]| -> String {
        let bytes = texts
            .iter()
            .flat_map(|(id, text)| [*id, text.len() as u8].into_iter().chain(text.bytes()));
        bytes.map(|byte| format!(" {byte:02X}")).collect()
    };
    let bus = rtu(&[
        "16 00 04 00 F2 00 25",
        "17 0C 00 FE 0A CD 00 01 00 03 00 0D 00 FF",
        &format!("2B 0E 01 01 FF 02 02{}", objects(&[(0, "Company"), (1, "Product code")])),
        &format!("2B 0E 01 01 00 00 01{}", objects(&[(2, "V2.11")])),
        "11 02 2A FF",
    ]);
    let (unit, mut words, mut texts, mut id) = (bus.unit(1), [0; 6], Vec::new(), Vec::new());
    unit.mask_write_register(4, 0xF2, 0x25).unwrap();
    unit.read_write_registers(3, &mut words, 14, &[0xFF; 3]).unwrap();
    unit.read_device_identification(|id, text| texts.push(format!("{id} {}", text.escape_ascii())))
        .unwrap();
    unit.report_server_id(|bytes| id.extend_from_slice(bytes)).unwrap();
    assert_eq!((words, id), ([0xFE, 0xACD, 1, 3, 0xD, 0xFF], vec![0x2A, 0xFF]));
    assert_eq!(texts, ["0 Company", "1 Product code", "2 V2.11"]);
    let requests = [
        "16 00 04 00 F2 00 25",
        "17 00 03 00 06 00 0E 00 03 06 00 FF 00 FF 00 FF",
        "2B 0E 01 00",
        "2B 0E 01 02",
        "11",
    ];
    let sent: Vec<_> = bus.into_link().sent.into_iter().map(|(_, frame)| frame).collect();
    assert_eq!(sent, requests.map(|request| with_crc(&bytes(&format!("01 {request}")))));
}

#[test]
fn the_simulator_answers_those_examples_where_the_map_lists_their_functions() {
    let registers = "words: { address: 0, access: rw, repeat: { count: 20, stride: 1 } }";
    let simulator =
        Simulator::new(&Map::parse(&yaml("functions: [3, 6, 17, 22, 23, 43]", registers)).unwrap());
    simulator.set_words(1, Table::Holding, 3, &[0xFE, 0x12]).unwrap();
    assert_eq!(ask(&simulator, "16 00 04 00 F2 00 25"), bytes("16 00 04 00 F2 00 25"));
    assert_eq!(
        ask(&simulator, "17 00 03 00 03 00 05 00 01 02 00 FF"),
        bytes("17 06 00 FE 00 17 00 FF")
    );
    assert_eq!(ask(&simulator, "11"), b"\x11\x05test\xFF");
    assert_eq!(ask(&simulator, "2B 0E 04 01"), b"\x2B\x0E\x04\x81\0\0\x01\x01\x04test");
    assert_eq!(ask(&simulator, "2B 0E 05 00"), bytes("AB 03"));
    assert_eq!(ask(&open_device(), "16 00 04 00 F2 00 25"), bytes("96 01"));
}

/// Serial line, 2.5.2 and 6.2.1: the LRC is the two's complement of the bytes' sum.
#[test]
fn modbus_ascii_spells_each_byte_and_ends_with_the_lrc() {
    let read = |reply: &str| {
        let bus = LocalBus::new(
            Script::new([reply.into()]),
            Framing::ModbusAscii,
            Settings::new().retries(0),
        );
        let mut words = [0; 3];
        let outcome = bus.unit(17).read_holding_registers(107, &mut words);
        assert_eq!(bus.into_link().sent[0].1, b":1103006B00037E\r\n");
        outcome.ok().map(|()| words)
    };
    assert_eq!(read(":110306022B0000006455\r\n"), Some([555, 0, 100]));
    assert_eq!(read("\0:1103:110306022b0000006455\r\n"), Some([555, 0, 100]));
    for damaged in [":110306022B0000006456\r\n", ":110306022B00006455\r\n", ":110306022B0000006455"]
    {
        assert_eq!(read(damaged), None, "{damaged}");
    }
}

/// Serial line, 2.5.1.1: 3.5 characters of 11 bits at 9600 baud are 4.01 ms.
#[test]
fn frames_keep_their_gap_wherever_the_clock_starts() {
    // From zero, just before the 32 bits of a Unix clock run out, and from the year 1.
    for start in [0, u32::MAX.into(), 63_900_000_000, u64::MAX / 2] {
        let mut script = Script::new(vec![with_crc(&bytes("01 03 02 00 07")); 2]);
        script.now = Duration::from_secs(start) + ms(994);
        let settings = Settings::new().serial("9600 8E1".parse().unwrap());
        let bus = LocalBus::new(script, Framing::Rtu, settings);
        (0..2).for_each(|_| bus.unit(1).read_holding_registers(0, &mut [0]).unwrap());
        let sent = bus.into_link().sent;
        assert_eq!((sent[1].0 - sent[0].0).as_micros(), 4010, "{start}");
    }
}
