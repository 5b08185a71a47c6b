//! Which web pages, other than the daemon's own, may call it.

use std::str::FromStr;
use std::time::Duration;

use http::header::{AUTHORIZATION, CONTENT_TYPE, RETRY_AFTER};
use http::{HeaderName, HeaderValue, Method, Uri};
use serde::Deserialize;
use tower_http::cors::{AllowOrigin, CorsLayer};

use super::request_id;
use crate::access::CLIENT_ID;

/// The headers of gRPC-Web and Connect.
const PROTOCOL_REQUEST_HEADERS: [&str; 5] = [
    "x-grpc-web",
    "x-user-agent",
    "grpc-timeout",
    "connect-protocol-version",
    "connect-timeout-ms",
];
const PROTOCOL_RESPONSE_HEADERS: [&str; 3] =
    ["grpc-status", "grpc-message", "grpc-status-details-bin"];

/// A scheme with a host and perhaps a port, or `*` for all.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Origin(HeaderValue);

impl FromStr for Origin {
    type Err = &'static str;

    /// Browsers send an origin in one spelling only, which this restores.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().trim_end_matches('/').to_ascii_lowercase();
        let spell = |uri: Uri| {
            let (scheme, host) = (uri.scheme_str()?, uri.host().filter(|it| !it.contains('*'))?);
            let usual = |port: &u16| [("http", 80), ("https", 443)].contains(&(scheme, *port));
            let port = uri.port_u16().filter(|port| !usual(port));
            let port = port.map(|port| format!(":{port}")).unwrap_or_default();
            (uri.path_and_query()? == "/").then(|| format!("{scheme}://{host}{port}"))
        };
        let origin = if text == "*" { Some(text) } else { text.parse().ok().and_then(spell) };
        let origin = origin.and_then(|origin| origin.try_into().ok());
        origin.map(Self).ok_or("expected an origin such as https://logic.example.edu, or *")
    }
}

impl TryFrom<String> for Origin {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

/// Answers preflight requests, and marks the responses to `origins`.
pub fn layer(origins: &[Origin]) -> CorsLayer {
    let origins = origins.iter().map(|origin| origin.0.clone());
    let all = origins.clone().any(|origin| origin == "*");
    let sent = PROTOCOL_REQUEST_HEADERS.map(HeaderName::from_static).into_iter();
    let sent = sent.chain([AUTHORIZATION, CONTENT_TYPE, CLIENT_ID, request_id::HEADER]);
    let shown = PROTOCOL_RESPONSE_HEADERS.map(HeaderName::from_static).into_iter();
    CorsLayer::new()
        .allow_origin(if all { AllowOrigin::any() } else { AllowOrigin::list(origins) })
        .allow_methods([Method::POST])
        .allow_headers(sent.collect::<Vec<_>>())
        .expose_headers(shown.chain([RETRY_AFTER, request_id::HEADER]).collect::<Vec<_>>())
        .max_age(Duration::from_secs(2 * 3600))
}
