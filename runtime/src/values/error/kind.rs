//! The causes of failure, and their wording.

use core::fmt;

use super::range::Range;
use super::{BadReply, Exception, LinkError};

/// Why something failed. Unless a variant says otherwise, nothing was written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The device did not answer in time.
    Timeout,
    /// A write was sent and not confirmed, for the reason given. The device may have acted on it.
    OutcomeUnknown(&'static str),
    /// The device, or a gateway, refused the request.
    Exception(Exception),
    /// What came back was no valid answer to the request.
    BadReply(BadReply),
    /// The request came back from the adapter, and the `echo` setting is off.
    UnexpectedEcho,
    /// The line never fell silent, so the request was not sent.
    LineBusy,
    /// An earlier request may still be answered, and its reply would look like this one's.
    OutOfStep,
    /// A reply came that nobody here asked for, so the next one may be another client's too.
    SharedLine,
    /// The unit has stopped answering, and is being left alone so that others get the bus.
    BackedOff,
    /// The port or socket failed.
    Link(LinkError),
    /// The value is NaN, infinite, or outside the range that may be written.
    OutOfRange(Range),
    /// A fraction was given for an integer.
    NotWhole,
    /// The enum does not list this number.
    UnknownValue(i128),
    /// Only the device may set this enum value.
    StatusOnly(&'static str),
    /// The value's bits are a pattern that means "no value".
    MeansUnavailable,
    /// The text is longer than this many characters.
    TextTooLong(u16),
    /// The device, or its protocol, cannot take this character.
    BadCharacter(char),
    /// The register or field may not be written.
    ReadOnly,
    /// The register may not be read.
    WriteOnly,
    /// The value is not of the field's type.
    WrongType,
    /// The device sent these bits, which are no value of the field's type.
    InvalidBits(u64),
    /// The register that holds the scale has no usable scale in it.
    InvalidScale,
    /// The words are no reading at present, for the reason that the map gives.
    NoReading(&'static str),
    /// The fields are no date or time that exists.
    NoSuchDate,
    /// A condition that the map sets does not hold, for the reason given.
    NotAllowedNow(&'static str),
    /// An upload has no rows, or more than this many.
    RowCount(u32),
    /// An upload breaks a rule of the map, in the way given.
    BrokenRule(&'static str),
    /// All of an upload was sent, and the device did not report it finished in time.
    NotFinished,
    /// What was waited for had not held for long enough when the time was up.
    GaveUp,
    /// The snapshot does not hold this register, or its last refresh failed.
    NotInSnapshot,
    /// The request cannot be made as asked, for the reason given.
    InvalidRequest(&'static str),
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Timeout => f.write_str("no reply in time"),
            Self::OutcomeUnknown(cause) => write!(
                f,
                "the write was sent, but its outcome is unknown ({cause}); it was not sent again"
            ),
            Self::Exception(exception) => write!(f, "refused with {exception}"),
            Self::BadReply(fault) => f.write_str(fault.describe()),
            Self::UnexpectedEcho => f.write_str(
                "the adapter echoes what is sent; turn on the `echo` setting (`--echo`)",
            ),
            Self::LineBusy => f.write_str("the line never fell silent, so nothing was sent"),
            Self::OutOfStep => f.write_str(
                "an earlier request may still be answered, \
                 and its reply would look like this one's",
            ),
            Self::SharedLine => f.write_str(
                "the line is shared with another client, whose replies cannot be told from ours",
            ),
            Self::BackedOff => f.write_str("the unit stopped answering, and is left alone for now"),
            Self::Link(error) => error.fmt(f),
            Self::OutOfRange(range) => range.explain(f),
            Self::NotWhole => f.write_str("the value must be a whole number"),
            Self::UnknownValue(value) => write!(f, "{value} is not one of the listed values"),
            Self::StatusOnly(name) => write!(f, "only the device may set `{name}`"),
            Self::MeansUnavailable => {
                f.write_str("the device takes this value to mean \"no value\"")
            }
            Self::TextTooLong(most) => write!(f, "the text is longer than {most} characters"),
            Self::BadCharacter(character) => write!(f, "the text may not contain {character:?}"),
            Self::ReadOnly => f.write_str("it is read-only"),
            Self::WriteOnly => f.write_str("it is write-only"),
            Self::WrongType => f.write_str("the value is of the wrong type"),
            Self::InvalidBits(raw) => {
                write!(f, "the device sent {raw:#06X}, which is no value of this type")
            }
            Self::InvalidScale => {
                f.write_str("the register that holds its scale has no usable value")
            }
            Self::NoReading(reason) => write!(f, "no reading: {reason}"),
            Self::NoSuchDate => f.write_str("there is no such date or time"),
            Self::NotAllowedNow(reason) => write!(f, "not allowed now: {reason}"),
            Self::RowCount(most) => write!(f, "an upload has from 1 to {most} rows"),
            Self::NotFinished => {
                f.write_str("all rows were sent, but the device did not report the upload finished")
            }
            Self::GaveUp => f.write_str("the wait was given up"),
            Self::NotInSnapshot => f.write_str("the snapshot holds no current value for it"),
            Self::BrokenRule(reason) | Self::InvalidRequest(reason) => f.write_str(reason),
        }
    }
}

impl core::error::Error for ErrorKind {}
