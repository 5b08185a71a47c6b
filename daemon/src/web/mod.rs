//! Serves the trainer, which then uses the API like any other client.

mod files;

use axum::Router;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use http::header::{CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use http::{HeaderMap, StatusCode};
use sha2::{Digest, Sha256};

const HEADERS: [(&str, &str); 7] = [
    // Nothing inline, nothing from other hosts, and no string can be parsed as markup.
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; \
         img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; \
         frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
    ),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("permissions-policy", "camera=(), geolocation=(), microphone=()"),
    ("referrer-policy", "no-referrer"),
    ("x-content-type-options", "nosniff"),
    // A browser keeps the files but asks each time, so that it never mixes two versions.
    ("cache-control", "no-cache"),
];

/// A route for each file. The page itself is at `/`.
pub fn routes() -> Router {
    let all = files::TRAINER.iter().chain([&files::EXERCISES]);
    all.fold(Router::new(), |router, &(name, contents)| {
        let tag = format!("\"{}\"", BASE64_URL_SAFE_NO_PAD.encode(&Sha256::digest(contents)[..12]));
        let path = format!("/{}", name.trim_end_matches("index.html"));
        router.route(&path, get(async move |request| respond(&request, name, contents, tag)))
    })
}

fn respond(request: &HeaderMap, name: &str, contents: &'static [u8], tag: String) -> Response {
    // A proxy that compresses makes the tag weak, and a cache may list several.
    let mut kept = request.get_all(IF_NONE_MATCH).iter().filter_map(|tags| tags.to_str().ok());
    if kept.any(|tags| tags == "*" || tags.contains(&tag)) {
        return (StatusCode::NOT_MODIFIED, HEADERS, [(ETAG, tag)]).into_response();
    }
    (HEADERS, [(ETAG, tag)], [(CONTENT_TYPE, media_type(name))], contents).into_response()
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("woff2") => "font/woff2",
        _ => "text/plain; charset=utf-8",
    }
}
