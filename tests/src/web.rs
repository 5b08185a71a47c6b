//! Plain HTTP requests to a daemon, as `curl` or a browser would send them.

use http::{HeaderMap, Request};
use serde_json::Value;

use crate::Daemon;

/// An HTTP response.
#[derive(Debug)]
pub struct Reply {
    /// Its status code.
    pub status: u16,
    /// Its headers.
    pub headers: HeaderMap,
    /// Its body.
    pub body: Vec<u8>,
}

impl Reply {
    /// The body, which must be JSON.
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).expect("the body is JSON")
    }
}

impl Daemon {
    /// Sends one HTTP/1.1 request.
    pub fn http(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        let request = Request::builder().method(method).uri(self.url() + path);
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .build()
            .new_agent();
        let response = agent.run(request.body(body).expect("the request is well formed"));
        let (head, mut body) = response.expect("the daemon responds").into_parts();
        let body = body.with_config().limit(u64::MAX).read_to_vec().expect("the body is whole");
        Reply { status: head.status.as_u16(), headers: head.headers, body }
    }

    /// Makes the call `name` in JSON.
    pub fn post(&self, name: &str, request: &Value) -> Reply {
        let json = [("content-type", "application/json")];
        self.http(
            "POST",
            &format!("/sequent.v1.Prover/{name}"),
            &json,
            request.to_string().as_bytes(),
        )
    }
}
