//! The id by which a response and its log lines are matched.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use http::{HeaderName, HeaderValue};
use tracing::Instrument;

pub const HEADER: HeaderName = HeaderName::from_static("x-request-id");
const MAX_LENGTH: usize = 64;

/// Takes the caller's id if it is fit for a log, or makes one, and returns it with the response.
pub async fn attach(request: Request, next: Next) -> Response {
    let plain = |id: &&str| {
        (1..=MAX_LENGTH).contains(&id.len())
            && id.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
    };
    let given = request.headers().get(HEADER).and_then(|id| id.to_str().ok()).filter(plain);
    let id = given.map_or_else(|| format!("{:016x}", fastrand::u64(..)), String::from);
    let mut response = next.run(request).instrument(tracing::error_span!("request", id)).await;
    response.headers_mut().extend(HeaderValue::try_from(id).map(|id| (HEADER, id)));
    response
}
