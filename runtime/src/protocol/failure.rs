//! Why an exchange failed. An `Error` says much more, and takes several times the code to move.

use crate::values::error::Evidence;
use crate::values::{BadReply, Error, ErrorKind, Exception, LinkError};

/// Those of [`ErrorKind`] that an exchange can end in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    Timeout,
    Exception(Exception),
    BadReply(BadReply),
    UnexpectedEcho,
    LineBusy,
    OutOfStep,
    SharedLine,
    Link(LinkError),
}

pub(crate) struct Failure {
    pub cause: Cause,
    pub evidence: Evidence,
    /// A write may have been made all the same.
    pub is_in_doubt: bool,
}

impl Failure {
    pub fn is_silence(&self) -> bool {
        matches!(self.cause, Cause::Timeout | Cause::Exception(Exception::GATEWAY_TARGET_SILENT))
    }

    pub fn in_doubt(self) -> Self {
        Self { is_in_doubt: true, ..self }
    }
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        Self { cause, evidence: Evidence::NONE, is_in_doubt: false }
    }
}

impl From<Failure> for Error {
    fn from(Failure { cause, evidence, is_in_doubt }: Failure) -> Self {
        let kind = match cause {
            _ if is_in_doubt => ErrorKind::OutcomeUnknown(doubt(&cause)),
            Cause::Timeout => ErrorKind::Timeout,
            Cause::Exception(exception) => ErrorKind::Exception(exception),
            Cause::BadReply(fault) => ErrorKind::BadReply(fault),
            Cause::UnexpectedEcho => ErrorKind::UnexpectedEcho,
            Cause::LineBusy => ErrorKind::LineBusy,
            Cause::OutOfStep => ErrorKind::OutOfStep,
            Cause::SharedLine => ErrorKind::SharedLine,
            Cause::Link(error) => ErrorKind::Link(error),
        };
        Self::seen(kind, evidence)
    }
}

fn doubt(cause: &Cause) -> &'static str {
    match cause {
        Cause::BadReply(fault) => fault.describe(),
        Cause::Link(_) => "the link was lost",
        Cause::SharedLine => "the line is shared with another client",
        Cause::UnexpectedEcho => "the adapter echoes; turn on the `echo` setting (`--echo`)",
        Cause::Exception(Exception::DEVICE_FAILURE) => {
            "exception 04: the device failed while acting on it"
        }
        Cause::Exception(Exception::ACKNOWLEDGE) => {
            "exception 05: the device is still working on it"
        }
        Cause::Exception(_) => "the unit did not answer the gateway",
        _ => "no reply in time",
    }
}
