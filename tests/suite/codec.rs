//! Properties of the codec, over seeded random words.

use regbook::Order::{HighFirst, LowFirst};
use regbook::describe::Register;
use regbook::dynamic::{Data, Datum, Usual};
use regbook::{Number, Order};
use regbook_model::toolkit::Checked;
use regbook_sim::Map;

use crate::support::yaml;

fn register(keys: &str) -> &'static Register {
    let map = Map::parse(&yaml(
        "word_order: high_first",
        &format!("it: {{ address: 0, access: rw, {keys} }}"),
    ));
    map.unwrap().model().registers[0].descriptor
}

fn decode(register: &'static Register, words: &[u16], order: Order) -> Option<Number> {
    match Data::from_words(register, words, order).ok()?.0[0] {
        Datum::Number(number) => Some(number),
        _ => None,
    }
}

fn encode(register: &'static Register, number: Number, order: Order) -> Option<Vec<u16>> {
    let mut words = vec![0; register.words.into()];
    Data(vec![Datum::Number(number)]).store(register, &mut words, order).ok().map(|()| words)
}

/// Lays out the bits of a number without the codec.
fn laid_out(bits: u64, count: u16, word_order: Order, byte_order: Order) -> Vec<u16> {
    let mut words: Vec<_> = (0..count).map(|word| (bits >> (16 * word)) as u16).collect();
    if word_order == HighFirst {
        words.reverse();
    }
    words
        .into_iter()
        .map(|word| if byte_order == LowFirst { word.swap_bytes() } else { word })
        .collect()
}

/// In all four orders: `sample` gives a value and its bits, and each must turn into the other.
fn assert_inverse(keys: &str, mut sample: impl FnMut(&mut fastrand::Rng) -> (Number, u64)) {
    let mut random = fastrand::Rng::with_seed(1);
    for (byte_order, name) in [(HighFirst, "high_first"), (LowFirst, "low_first")] {
        let register = register(&format!("{keys}, byte_order: {name}"));
        for word_order in [HighFirst, LowFirst].repeat(100) {
            let (value, bits) = sample(&mut random);
            let words = laid_out(bits, register.words, word_order, byte_order);
            assert_eq!(
                encode(register, value, word_order).as_ref(),
                Some(&words),
                "{keys}: {value}"
            );
            assert_eq!(
                decode(register, &words, word_order).map(|read| read.to_string()),
                Some(value.to_string()),
                "{keys}"
            );
        }
    }
}

/// The ends of a range are picked far more often than chance would.
fn within(random: &mut fastrand::Rng, least: i128, greatest: i128) -> i128 {
    [least, greatest, random.i128(least..=greatest), random.i128(least..=greatest)]
        [random.usize(..4)]
}

#[test]
fn integers_of_every_width_are_twos_complement_and_refuse_one_more() {
    for width in 1..=64 {
        for (letter, least, greatest) in
            [('u', 0, (1 << width) - 1), ('i', -(1 << (width - 1)), (1 << (width - 1)) - 1)]
        {
            let keys = format!("type: {letter}{width}");
            assert_inverse(&keys, |random| {
                let value = within(random, least, greatest);
                (Number::Integer(value), value as u64)
            });
            assert_eq!(
                [least - 1, greatest + 1].map(|value| encode(
                    register(&keys),
                    Number::Integer(value),
                    HighFirst
                )),
                [None, None],
                "{keys}"
            );
        }
    }
}

#[test]
fn the_three_encodings_are_inverses() {
    for words in 1..=4 {
        let (width, greatest) = (16 * words, 10i128.pow(4 * words) - 1);
        assert_inverse(&format!("type: u{width}, encoding: bcd"), |random| {
            let value = within(random, 0, greatest);
            (Number::Integer(value), u64::from_str_radix(&value.to_string(), 16).unwrap())
        });
        assert_inverse(&format!("type: i{width}, encoding: sign_magnitude"), |random| {
            let value = within(random, 1 - (1 << (width - 1)), (1 << (width - 1)) - 1);
            (
                Number::Integer(value),
                value.unsigned_abs() as u64 | u64::from(value < 0) << (width - 1),
            )
        });
        if words > 1 {
            assert_inverse(&format!("type: u{width}, encoding: mod10k"), |random| {
                let value = within(random, 0, greatest);
                (
                    Number::Integer(value),
                    (0..words)
                        .map(|word| (value as u64 / 10_000u64.pow(word) % 10_000) << (16 * word))
                        .sum(),
                )
            });
        }
    }
}

#[test]
fn floats_are_ieee_754() {
    assert_inverse("type: f32", |random| {
        let value = std::iter::repeat_with(|| f32::from_bits(random.u32(..)))
            .find(|value| value.is_finite())
            .unwrap();
        (Number::Single(value), value.to_bits().into())
    });
    assert_inverse("type: f64", |random| {
        let value = std::iter::repeat_with(|| f64::from_bits(random.u64(..)))
            .find(|value| value.is_finite())
            .unwrap();
        (Number::Double(value), value.to_bits())
    });
}

#[test]
fn half_floats_agree_with_the_half_crate() {
    let (register, mut random) = (register("type: f16"), fastrand::Rng::with_seed(2));
    for value in (0..=u16::MAX).map(half::f16::from_bits).filter(|value| value.is_finite()) {
        let read = decode(register, &[value.to_bits()], HighFirst).unwrap();
        assert!(
            matches!(read, Number::Single(read) if read.to_bits() == value.to_f32().to_bits()),
            "{value}"
        );
        let between = value.to_f32() * (1.0 - random.f32() / 512.0);
        for written in [value.to_f32(), between] {
            assert_eq!(
                encode(register, Number::Single(written), HighFirst),
                Some(vec![half::f16::from_f32(written).to_bits()]),
                "{written}"
            );
        }
    }
}

#[test]
fn every_raw_value_survives_a_read_and_a_write_back_as_f64() {
    for (scale, divisor) in [("0.1", 10.0), ("0.01", 100.0), ("1/3", 3.0)] {
        for signed in [false, true] {
            let register =
                register(&format!("type: {}16, scale: {scale}", if signed { 'i' } else { 'u' }));
            for raw in 0..=u16::MAX {
                let value = decode(register, &[raw], HighFirst).unwrap().to_f64();
                assert_eq!(
                    value,
                    if signed { f64::from(raw as i16) } else { raw.into() } / divisor
                );
                assert_eq!(
                    encode(register, Number::Double(value), HighFirst),
                    Some(vec![raw]),
                    "{scale}: {value}"
                );
            }
        }
    }
}

#[test]
fn a_field_changes_its_own_bits_and_no_others() {
    let mut random = fastrand::Rng::with_seed(3);
    for (low, high) in (0..16).flat_map(|low| (low + 1..16).map(move |high| (low, high))) {
        let (register, mask) =
            (register(&format!("bits: {high}-{low}")), (u16::MAX >> (15 - high + low)) << low);
        let (old, new) = (random.u16(..), random.u16(..));
        let mut words = [old];
        Data::from_words(register, &[new], HighFirst)
            .unwrap()
            .store(register, &mut words, HighFirst)
            .unwrap();
        assert_eq!(words, [old & !mask | new & mask]);
        assert_eq!(
            decode(register, &words, HighFirst),
            Some(Number::Integer(((new & mask) >> low).into()))
        );
    }
}

#[test]
fn text_survives_in_every_layout() {
    let mut random = fastrand::Rng::with_seed(4);
    for layout in [
        "pad: nul",
        "pad: space",
        "byte_order: low_first",
        "chars_per_word: 1",
        "chars_per_word: 1, pad: space",
    ] {
        for length in 1..=12 {
            let register = register(&format!("type: text, length: {length}, {layout}"));
            let text = Data(vec![Datum::Text(
                (0..random.usize(..=length)).map(|_| random.char('!'..='~')).collect(),
            )]);
            let mut words = vec![0xFFFF; register.words.into()];
            text.store(register, &mut words, HighFirst).unwrap();
            assert_eq!(Data::from_words(register, &words, HighFirst).unwrap(), text, "{layout}");
            assert!(
                Data(vec![Datum::Text("x".repeat(length + 1))])
                    .store(register, &mut words, HighFirst)
                    .is_err()
            );
        }
    }
}

#[test]
fn typed_reads_take_a_shortcut_that_agrees_with_the_whole_codec() {
    use regbook::{Scope, access::ReadOnly};
    let kinds = [
        "type: u16",
        "type: i16, byte_order: low_first",
        "type: i16, scale: 0.1",
        "scale: 1/3, offset: -40",
        "scale: 100000.5",
        "bits: 15-0",
    ];
    let mut random = fastrand::Rng::with_seed(8);
    for keys in kinds {
        let mut bench = crate::support::Bench::new("", &format!("it: {{ address: 0, {keys} }}"));
        let register = bench.map.model().registers[0].descriptor;
        for word in [0, 0x7FFF, 0x8000, 0xFFFF]
            .into_iter()
            .chain(std::iter::repeat_with(|| random.u16(..)).take(500))
        {
            bench = bench.holding(0, &[word]);
            let typed = Scope::handle::<f64, ReadOnly>(&bench.device, register, [0; 4]).read();
            assert_eq!(
                typed.ok(),
                decode(register, &[word], HighFirst).map(Number::to_f64),
                "{keys}: {word}"
            );
        }
    }
}

#[test]
fn the_quick_way_decodes_every_word_as_the_long_one_does_or_is_not_taken() {
    let quick = ["type: u16", "type: i16", "type: i16, scale: 0.1", "scale: 0.25, offset: -40.5"];
    for register in quick.map(register) {
        let usual = Usual::of(register).unwrap();
        for word in 0..=u16::MAX {
            assert_eq!(Some(usual.decode(word)), decode(register, &[word], HighFirst));
        }
    }
    let others = [
        "type: u8",
        "type: u32",
        "type: f16",
        "encoding: bcd",
        "byte_order: low_first",
        "unavailable: 0xFFFF",
        "scale: 0.0000000001",
    ];
    others.iter().for_each(|keys| assert!(Usual::of(register(keys)).is_none(), "{keys}"));
}
