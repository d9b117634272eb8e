//! Tables and workbooks on which importers go wrong.

use rust_xlsxwriter::{ExcelDateTime, Format, FormatScript, Workbook, Worksheet};

use crate::support::{Folder, Ran};

fn import(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Ran {
    Folder::new()
        .write(name, contents)
        .run(&format!("import {name} --numbering zero_based {flags}"))
}

#[track_caller]
fn has(ran: &Ran, phrases: &[&str]) {
    let all = format!("{}{}", ran.out, ran.err);
    assert!(phrases.iter().all(|phrase| all.contains(phrase)), "{phrases:?}\n{all}");
}

#[test]
fn a_column_is_known_by_its_words_and_its_cells() {
    let cases: &[(&str, &[&str])] = &[
        (
            "Address,Name,Length,Bit\n10,Pump,1.0,3.0\n11,Level,1.0,",
            &["bit: 3", "level: { address: 11 }"],
        ),
        ("Address,Name,Unit\n10.0,Mains,V\n11.0,Load,A", &["mains: { address: 10, unit: V }"]),
        ("Address,Name\n10,Mains\n11.0,Load", &["load: { address: 11 }", "not its bit 0"]),
        ("Address,Name\n11.0,Pump\n11.1,Fan\n12.0,Door", &["door: { address: 12, bit: 0 }"]),
        ("Address,Name,Scale\n10,Mains,1.0\n11,Load,2.0", &["--column decimals=3"]),
        ("Address,Name,Decimals\n10,Mains,1.0\n11,Load,", &["mains: { address: 10, scale: 0.1 }"]),
        (
            "Type,Name,Address\nCoil,Summer,127\nInteger,Mode,127",
            &["summer: { address: 127, table: coil"],
        ),
        ("Address,Name,Unit\n10,Energy,Wh (4-byte floating)", &["speaks of a wide number"]),
        ("Address,Name,Description\n10,Door,Is it open?", &["doc: \"Is it open?\""]),
        (
            "Address,Name,Data Type,Format\n10,Tank,INT16,\"0,01°C\"",
            &["tank: { address: 10, type: i16, scale: 0.01, unit: °C }"],
        ),
        (
            "Address,Name,Data Type,Format\n10,Tariff,UINT16,0.01\n11,Timer,UINT16,1H",
            &["tariff: { address: 10, scale: 0.01 }", "timer: { address: 11, unit: H }"],
        ),
        (
            "Address,Name,Access,Description,Min,Max,Multiplier\n2,Boost,RW,In modes 3, 4,100,150,1",
            &["it.csv:2: skipped: it has 8 cells"],
        ),
        (
            "Address,Name,Type,Access\n100,State,unsigned integer (16),RW\n101,Limit,unsigned integer (16),RW",
            &["limit: { address: 101, access: rw }"],
        ),
        (
            "Address,Name,Тип,Доступ\n1,Valve,Coils,RW\n2,Pulses,Input Registers,RO",
            &[
                "valve: { address: 1, table: coil, access: rw }",
                "pulses: { address: 2, table: input }",
            ],
        ),
        (
            "Address,Name,Ⅰ,Ⅱ\n1,Valve,Coils,RW\n2,Pulses,Input Registers,RO",
            &["valve: { address: 1, table: coil, access: rw }"],
        ),
        (
            "Input Register,Name,Multiplier\n3,Volts,0.1",
            &["volts: { address: 3, table: input, scale: 0.1 }"],
        ),
        ("Input registers\nAddress,Name\n3,Volts", &["volts: { address: 3, table: input }"]),
        (
            "Title;Info;ID;Unit;Size;Factor\nOutdoor;;40004;°C;s16;1/10",
            &["outdoor: { address: 40004, type: i16, scale: 0.1, unit: °C }"],
        ),
        ("Registers,Name\n7,Flow\n9,Level", &["level: { address: 9 }"]),
        (
            "Address,Name,Table\n1,a,MODBUS_INPUT_REGISTER\n2,b,analog_output_holding_registers\n3,c,FC1 Read Coils",
            &[
                "a: { address: 1, table: input }",
                "b: { address: 2 }",
                "c: { address: 3, table: coil }",
            ],
        ),
        (
            "Address,Name,Table\n1,a,Z\n2,b,Z\n3,c,Z\n4,d,Z\n5,e,holding",
            &["it.csv:2: skipped", "(also on lines 3, 4, 5)"],
        ),
        (
            "Address,Name,Type\n1,a,bool (bit 4)\n2,b,enumeration\n3,c,INT(2 byte)",
            &["a: { address: 1, bit: 4 }", "b: { address: 2 }", "c: { address: 3, type: i16 }"],
        ),
        ("Address,Name,Table,Type\n1,a,coil,UINT16", &["Check: a coil holds one bit"]),
        (
            "Address,Name,Unit,Multiplier\n1,a,\",0.1\n2,b,V,0.5\n3,c,V,\"\n4,d,A,1",
            &[
                "a: { address: 1, scale: 0.1 }",
                "c: { address: 3, scale: 0.5, unit: V }",
                "d: { address: 4, unit: A }",
            ],
        ),
        (
            "Address,Name,Type,Unit,Format\n1,a,U16,V,FIX2",
            &["hints at one", "a: { address: 1, note: FIX2 }"],
        ),
        (
            "Address,Name\n10,Cell 1 volts\n12,Cell 2 volts\n13,Pump\n14,Cell 3 volts\n16,Cell 4 volts",
            &["cell_volts: { address: 10, repeat: { count: 4, stride: 2 }"],
        ),
        (
            "Address,Name,Values\n1,a,0=Off;1=On\n2,b,0=Off;1=On",
            &["a_choice: { values: { off: 0, on: 1 } }", "b: { address: 2, type: a_choice }"],
        ),
        (
            "Address,Name\n1,Fu\u{308}llung\n2,\"x: y\n}, evil: {\"",
            &["fuellung: { address: 1", "doc: \"x: y }, evil: {\""],
        ),
    ];
    cases.iter().for_each(|(table, phrases)| has(&import("it.csv", table, ""), phrases));
}

#[test]
fn a_scale_in_prose_leaves_its_row_raw() {
    let row = |doc| {
        let table = format!("Address,Name,Type,Unit,Description\n1,Oven,INT16,°C,{doc}");
        import("it.csv", table, "").out
    };
    let hints = "one decimal place|1 implied decimal|implied decimal point|235 = 23.5|scaled by 10|\
        factor 10|value times 10|23.5 °C is sent as 235|2 d.p.|a tenth of a degree|eine Nachkommastelle";
    for doc in hints.split('|') {
        assert!(row(doc).contains("hints at one") && !row(doc).contains("unit: °C"), "{doc}");
    }
    for doc in ["Air at the top", "Full scale of the sensor", "Shown in decimal", "0 = none"] {
        assert!(row(doc).contains("unit: °C"), "{doc}");
    }
}

#[test]
fn documents_give_the_map_of_their_tables() {
    let markdown = "# Meter\n\n| Value | Baud |\n|--|--|\n| 1 | 9600 |\n\n## Input registers\n\n\
        | Address | Name | Type | Multiplier |\n|--|--|--|--|\n| `0x01` | **Line volts** | int16 | 10<sup>-1</sup> |\n| 0x02 | Amps | int16 | 0.1 |\n";
    let html = "<h2>Input registers</h2><table><tr><th>Address<th>Name<th>Type<th>Multiplier\n\
        <tr><td>0x01<td>Line&nbsp;volts<td rowspan=2>int16<td>10<sup>-1</sup><tr><td>0x02<td>Amps<td>0.1</table>";
    let manual = "   Meter manual\nInput registers\n Address   Name     Type    Multiplier\n 0x01      Line     int16   0.1\n           volts\n\n\n                    7\n\
        \u{C}   Meter manual\n   Address    Name      Type     Multiplier\n   0x02       Amps      int16    0.1\n\n\n                    8\n";
    for (name, text) in [("it.md", markdown), ("it.html", html), ("it.txt", manual)] {
        let ran = import(name, text, "");
        has(
            &ran,
            &[
                "line_volts: { address: 0x0001, table: input, type: i16, scale: 0.1 }",
                "amps: { address: 0x0002, table: input, type: i16, scale: 0.1 }",
                "2 rows imported",
            ],
        );
    }
}

fn workbook(fill: impl FnOnce(&mut Worksheet)) -> Ran {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["Address", "Name", "Type", "Multiplier", "Range"]).unwrap();
    sheet.write_column(1, 0, [1, 2, 3]).unwrap().write_column(1, 1, ["a", "b", "c"]).unwrap();
    fill(sheet);
    import("it.xlsx", book.save_to_buffer().unwrap(), "")
}

#[test]
fn a_workbook_is_read_as_it_is_seen() {
    let (plain, raised) = (Format::new(), Format::new().set_font_script(FormatScript::Superscript));
    let shown = |code| Format::new().set_num_format(code);
    let merged = workbook(|sheet| {
        _ = sheet
            .merge_range(1, 2, 3, 2, "int16", &plain)
            .unwrap()
            .merge_range(1, 3, 3, 3, "0.1", &plain)
    });
    has(&merged, &["c: { address: 3, type: i16, scale: 0.1 }"]);
    let formatted = workbook(|sheet| {
        sheet
            .write_with_format(1, 0, 61.1, &shown("0.00"))
            .unwrap()
            .write_with_format(2, 0, 10, &shown("\"0x\"0000"))
            .unwrap();
        sheet.write(3, 3, 1.125).unwrap();
    });
    has(
        &formatted,
        &[
            "a: { address: 61, bit: 10 }",
            "b: { address: 0x0010 }",
            "c: { address: 3, scale: 1.125 }",
        ],
    );
    let rich = workbook(|sheet| {
        sheet.write_rich_string(1, 3, &[(&plain, "10"), (&raised, "3")]).unwrap();
        sheet.write_rich_string(2, 0, &[(&plain, "20"), (&raised, "1")]).unwrap();
    });
    has(&rich, &["a: { address: 1, scale: 1000 }", "b: { address: 20 }"]);
    let lost = workbook(|sheet| {
        sheet.set_formula_result_default("").write_formula(1, 3, "=1/10").unwrap();
        sheet
            .write_with_format(2, 4, ExcelDateTime::from_ymd(2026, 1, 12).unwrap(), &shown("d-mmm"))
            .unwrap();
    });
    has(
        &lost,
        &[
            "Check: `(a formula with no value)`",
            "Check: under `Range` the spreadsheet has (a date)",
        ],
    );
}

#[test]
fn shared_strings_count_against_the_limit() {
    let ran =
        workbook(|sheet| _ = sheet.write_column(4, 1, vec!["x".repeat(30_000); 1200]).unwrap());
    has(&ran, &["limit of 32 MiB"]);
}

#[test]
fn check_says_how_it_read_a_map_that_is_not_utf8() {
    let map = |name: &str| {
        format!(
            "format: 1\ndevice: {{ name: it }}\nmodbus: {{ numbering: zero_based }}\nregisters:\n  a: {{ address: 1, doc: {name} }}\n"
        )
    };
    let folder = Folder::new();
    for (encoding, text, said) in [
        (encoding_rs::WINDOWS_1252, "Füllhöhe", "read as Windows-1252"),
        (encoding_rs::WINDOWS_1251, "Температура воздуха", "Windows-1251"),
        (encoding_rs::GBK, "室内温度设定", "GBK"),
        (encoding_rs::EUC_KR, "실내 온도 설정값", "CP949"),
    ] {
        has(
            &folder.write("it.yaml", encoding.encode(&map(text)).0).run("check it.yaml"),
            &["it.yaml:5", said],
        );
    }
    folder.write("it.yaml", [map("Füllhöhe").as_bytes(), b"# \xB0\n"].concat());
    has(&folder.run("check it.yaml"), &["stray bytes"]);
    assert_eq!(folder.json("list it.yaml")[0]["doc"], "Füllhöhe");
    folder.write("it.yaml", map("x").replace("a:", "gru\u{308}n:"));
    for path in ["grün", "gru\u{308}n"] {
        assert_eq!(folder.json(&format!("read it.yaml {path} --connect sim"))["grün"], 0);
    }
}

#[test]
fn a_program_table_may_have_a_title_and_says_what_it_leaves_out() {
    let folder = Folder::new();
    let table = folder.read("curve.csv");
    let titled = format!("Curve: bisque\n{table}{}\n", table.lines().nth(1).unwrap());
    let ran = folder.write("titled.csv", titled).run("upload kiln.yaml curve titled.csv --dry-run");
    assert_eq!(ran.out, folder.ok("upload kiln.yaml curve curve.csv --dry-run"));
    has(&ran, &["will not be sent"]);
}

#[test]
fn a_workbook_whose_checksum_is_wrong_is_refused() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["Address", "Name"]).unwrap();
    sheet.write_row(1, 0, ["10", "Level"]).unwrap();
    let mut bytes = book.save_to_buffer().unwrap();
    has(&import("it.xlsx", &bytes, ""), &["level: { address: 10 }"]);
    // In the central directory, the checksum lies 30 bytes before the name.
    let name = b"xl/worksheets/sheet1.xml";
    let at = bytes.windows(name.len()).rposition(|part| part == name).unwrap();
    bytes[at - 30] ^= 1;
    has(&import("it.xlsx", &bytes, ""), &["it is no workbook that can be read"]);
}
