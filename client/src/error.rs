//! Why a call has no answer.

use prost::Message;
use tonic::{Code, Status};

use crate::api::InputError;

/// Why a call has no answer. Running out of time is none of these, but the verdict unknown.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request is at fault.
    #[error("{message}")]
    #[non_exhaustive]
    BadInput {
        /// The cause.
        message: String,
        /// The place, if a text is at fault.
        place: Option<InputError>,
    },
    /// There is no connection to the server.
    #[error("cannot reach {url}: {cause}")]
    #[non_exhaustive]
    Unreachable {
        /// The address that was tried.
        url: String,
        /// What went wrong.
        cause: String,
    },
    /// The server refused the call, or failed.
    #[error("{message}")]
    #[non_exhaustive]
    Failed {
        /// The gRPC status code, such as 7 for `PERMISSION_DENIED`.
        code: i32,
        /// The server's explanation.
        message: String,
    },
}

impl Error {
    pub(crate) fn of_status(url: &str, status: &Status) -> Self {
        if crate::retry::is_lost_connection(status) {
            return match std::error::Error::source(status) {
                Some(cause) => Self::unreachable(url, cause),
                None => Self::Unreachable { url: url.into(), cause: status.message().into() },
            };
        }
        let message = status.message().into();
        if status.code() != Code::InvalidArgument {
            return Self::Failed { code: status.code().into(), message };
        }
        let details = tonic_types::Status::decode(status.details()).unwrap_or_default().details;
        let place =
            details.iter().find(|detail| detail.type_url.ends_with("/sequent.v1.InputError"));
        Self::BadInput {
            message,
            place: place.and_then(|place| InputError::decode(&place.value[..]).ok()),
        }
    }

    /// Names the innermost cause, since the outer ones say only "transport error".
    pub(crate) fn unreachable(url: &str, error: &(dyn std::error::Error + 'static)) -> Self {
        let root =
            std::iter::successors(Some(error), |error| error.source()).last().unwrap_or(error);
        Self::Unreachable { url: url.into(), cause: root.to_string() }
    }
}
