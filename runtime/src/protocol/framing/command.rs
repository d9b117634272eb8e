//! The ASCII command protocol: `S`, a unit, a command and a terminator; replies end in CR LF.

use core::fmt::Write;

use super::interface::{Envelope, Framer, Listening, Nature, Sight};
use crate::protocol::bytes::{Frame, MAX_FRAME, Wire};
use crate::protocol::job::Purpose;
use crate::protocol::settings::Terminator;
use crate::protocol::time::Time;
use crate::values::describe::{Field, Kind, Scale, Span};
use crate::values::{BadReply, ErrorKind, Framing, Number, Parity, Place};

const LINE_END: &[u8] = b"\r\n";

/// Text may hold line ends of its own, so it is over only when this much silence follows one.
const END_OF_TEXT: Time = Time::from_millis(60);

pub(super) struct Command;

impl Framer for Command {
    fn nature(&self) -> Nature {
        let framing = Framing::Ascii;
        Nature { framing, is_modbus: false, is_numbered: false, is_text: true, spelling: 1 }
    }

    fn wrap(&self, envelope: Envelope, command: &[u8], wire: &mut Wire) {
        wire.set(b"S");
        // With no number, every unit answers.
        if envelope.unit != 0 {
            _ = write!(wire, "{}", envelope.unit);
        }
        wire.push(command);
        wire.push(match envelope.terminator {
            Terminator::Star => b"*",
            Terminator::Dollar => b"$",
        });
    }

    fn look(&self, bytes: &[u8], listening: &Listening<'_>, body: &mut Frame) -> Sight {
        let (all, settings) = (bytes.len(), listening.settings);
        let Some(expected) = listening.expected else {
            return if bytes.ends_with(LINE_END) {
                Sight::Answer(all, Ok(()))
            } else {
                Sight::Idle(all)
            };
        };
        // A port hands over a character with wrong parity as NUL, and it may have been a digit.
        let nul_is_damage = !expected.purpose.writes()
            && settings.serial.is_some_and(|line| line.parity != Parity::None);
        if bytes[0] == 0xFF || (bytes[0] == 0 && (expected.echo_due || !nul_is_damage)) {
            return Sight::Idle(1);
        }
        if bytes.starts_with(listening.sent) {
            return Sight::Echo(listening.sent.len());
        }
        if all > MAX_FRAME {
            return Sight::Answer(all, Err(BadReply::Length));
        }
        let verdict = match (bytes.strip_suffix(LINE_END), expected.purpose) {
            (None, _) if listening.last_chance => Err(BadReply::Noise),
            (None, _) => return Sight::TooEarlyToSay,
            (_, Purpose::ReadText) if !listening.last_chance => {
                return Sight::Pausing(END_OF_TEXT + settings.wire_time(128));
            }
            (Some(line), _) if nul_is_damage && line.contains(&0) => Err(BadReply::Noise),
            // A bare line end confirms a write, so it cannot be a number's reply.
            (Some(line), Purpose::Read) if line.is_empty() || line.contains(&b'\n') => {
                Err(BadReply::Mismatch)
            }
            (Some([_, ..]), Purpose::Write) => Err(BadReply::Mismatch),
            (Some(line), _) => {
                body.set(line);
                Ok(())
            }
        };
        Sight::Answer(all, verdict)
    }

    fn read(&self, place: &Place, _: Span) -> (Frame, Purpose) {
        read_command(place, 'U')
    }

    fn take(
        &self,
        place: &Place,
        reply: &[u8],
        _: usize,
        words: &mut [u16],
    ) -> Result<(), ErrorKind> {
        parse_reply(place, reply, words)
    }

    fn read_formatted(&self, place: &Place) -> Option<(Frame, Purpose)> {
        Some(read_command(place, 'R'))
    }

    fn write(&self, place: &Place, words: &[u16]) -> Result<Frame, ErrorKind> {
        write_command(place, words)
    }

    /// Numbers share a command, up to the length that the device takes.
    fn join(&self, places: [&Place; 2], command: &mut Frame, next: &[u8]) -> bool {
        let target = places[0].target;
        let wrapping =
            "S*".len() + target.unit.checked_ilog10().map_or(0, |digits| digits as usize + 1);
        let most = target.device.ascii.map_or(0, |rules| rules.max_command.into());
        !places.into_iter().any(is_text)
            && wrapping + command.len() + next.len() <= most
            && command.push(b",")
            && command.push(&next[1..])
    }
}

fn carried(place: &Place) -> Result<Field, ErrorKind> {
    place
        .register
        .ascii_field()
        .ok_or(ErrorKind::InvalidRequest("ASCII mode cannot carry a record of several words"))
}

fn is_text(place: &Place) -> bool {
    matches!(carried(place), Ok(Field { kind: Kind::Text(_), .. }))
}

/// A command's letter, and the register's number or its own letter.
fn begin(letter: char, place: &Place, address: u16) -> Frame {
    let mut command = Frame::new();
    let first = place.target.device.ascii.map_or(0, |rules| rules.first_number);
    _ = match place.register.more.letter {
        Some(name) => write!(command, "{letter}{name}"),
        None => write!(command, "{letter}{}", first + u32::from(address)),
    };
    command
}

fn read_command(place: &Place, letter: char) -> (Frame, Purpose) {
    // Text has no unformatted form.
    let letter = if is_text(place) { 'R' } else { letter };
    let command = begin(letter, place, place.register.address_at(place.index));
    (command, if is_text(place) { Purpose::ReadText } else { Purpose::Read })
}

fn parse_reply(place: &Place, reply: &[u8], words: &mut [u16]) -> Result<(), ErrorKind> {
    let field = carried(place)?;
    if let Kind::Text(_) = field.kind {
        return field.store_text(reply.iter().copied(), words);
    }
    let raw = || {
        let text = core::str::from_utf8(reply).ok()?.trim_matches(' ');
        if field.kind != Kind::Float {
            return field.raw_from(text.parse().ok()?);
        }
        // Without a point, the digits might be the display's, with the point left out.
        let value = text.parse::<f64>().ok().filter(|&value| text.contains('.') || value == 0.0)?;
        field.nearest_raw(Number::Double(value), Scale::None)
    };
    field.set_raw(
        raw().ok_or(ErrorKind::BadReply(BadReply::Unreadable))?,
        words,
        place.target.order,
    );
    Ok(())
}

/// `W`, the register's number and its value.
fn write_command(place: &Place, words: &[u16]) -> Result<Frame, ErrorKind> {
    let field = carried(place)?;
    let mut command = begin('W', place, place.register.write_address_at(place.index));
    if let Kind::Text(_) = field.kind {
        command.push(b" ");
        for character in field.decode_text(words)? {
            if matches!(character, '$' | '*') {
                return Err(ErrorKind::BadCharacter(character));
            }
            command.push(&[character as u8]);
        }
    } else {
        let value = field.value_of(field.raw(words, place.target.order), Scale::None)?;
        let carries = |rules: crate::values::describe::AsciiRules| {
            (rules.min as f64..=rules.max as f64).contains(&value.to_f64())
        };
        if !place.target.device.ascii.is_some_and(carries) {
            return Err(ErrorKind::InvalidRequest("ASCII mode cannot carry a number of this size"));
        }
        // `Display` for floats never uses an exponent.
        _ = match value {
            Number::Single(value) => write!(command, ",{value}"),
            Number::Double(value) => write!(command, ",{value}"),
            value => write!(command, ",{value}"),
        };
    }
    if command.len() > 250 {
        return Err(ErrorKind::InvalidRequest("the ASCII command would be too long"));
    }
    Ok(command)
}
