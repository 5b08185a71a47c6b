//! Unary calls as plain HTTP, in the manner of the Connect protocol.

use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use http::header::{ALLOW, CONTENT_TYPE, RETRY_AFTER};
use http::{Method, StatusCode};
use prost::Message;
use sequent_proto::v1::{InputError, Mistake};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;
use tonic::metadata::MetadataMap;
use tonic::{Code, Status};
use tonic_types::StatusExt;

use crate::service::Service;

/// The body of a response.
pub type Reply = Result<Vec<u8>, Status>;

/// The encoding of a body.
#[derive(Clone, Copy, Debug)]
pub enum Codec {
    Json,
    Proto,
}

impl Codec {
    fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Proto => "application/proto",
        }
    }

    pub fn decode<M: Message + Default + DeserializeOwned>(
        self,
        request: tonic::Request<&[u8]>,
    ) -> Result<tonic::Request<M>, Status> {
        let (headers, extensions, body) = request.into_parts();
        let message = match self {
            Self::Json if body.is_empty() => Ok(M::default()),
            Self::Json => {
                let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
                serde_json::from_slice(body).map_err(|error| error.to_string())
            }
            Self::Proto => M::decode(body).map_err(|error| error.to_string()),
        };
        let malformed =
            |error| Status::invalid_argument(format!("the request is malformed: {error:.500}"));
        Ok(tonic::Request::from_parts(headers, extensions, message.map_err(malformed)?))
    }

    pub fn encode(self, message: &(impl Message + Serialize)) -> Reply {
        match self {
            Self::Json => {
                serde_json::to_vec(message).map_err(|error| Status::internal(error.to_string()))
            }
            Self::Proto => Ok(message.encode_to_vec()),
        }
    }
}

/// Answers a call of the service, unless it is in gRPC or gRPC-Web.
pub async fn unless_grpc(State(service): State<Service>, request: Request, grpc: Next) -> Response {
    let content_type = request.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let media_type = content_type.unwrap_or_default().split(';').next().unwrap_or_default().trim();
    if media_type.starts_with("application/grpc") {
        return grpc.run(request).await;
    }
    if request.method() != Method::POST {
        let error = error_response(&Status::unimplemented("a call must be a POST"));
        return (StatusCode::METHOD_NOT_ALLOWED, [(ALLOW, "POST")], error).into_response();
    }
    // Any web page can send other types to any address, without the browser asking us first.
    let mut codecs = [Codec::Json, Codec::Proto].into_iter();
    let Some(codec) = codecs.find(|codec| media_type.eq_ignore_ascii_case(codec.media_type()))
    else {
        let error = Status::invalid_argument("send the header Content-Type: application/json");
        return (StatusCode::UNSUPPORTED_MEDIA_TYPE, error_response(&error)).into_response();
    };
    match answer(&service, request, codec).await {
        Ok(body) => ([(CONTENT_TYPE, codec.media_type())], body).into_response(),
        Err(status) => error_response(&status),
    }
}

async fn answer(service: &Service, request: Request, codec: Codec) -> Reply {
    let (head, body) = request.into_parts();
    // The gate has received it, and bounded its size.
    let body = axum::body::to_bytes(body, usize::MAX).await;
    let body = body.map_err(|error| Status::internal(error.to_string()))?;
    let request = tonic::Request::from_parts(
        MetadataMap::from_headers(head.headers),
        head.extensions,
        &body[..],
    );
    service
        .call_by_name(head.uri.path().rsplit('/').next().unwrap_or_default(), request, codec)
        .await
}

/// The name of `code` in Connect, and in logs and metrics.
pub fn code_name(code: Code) -> &'static str {
    translate(code).0
}

fn translate(code: Code) -> (&'static str, StatusCode) {
    match code {
        Code::Ok => ("ok", StatusCode::OK),
        Code::InvalidArgument => ("invalid_argument", StatusCode::BAD_REQUEST),
        Code::FailedPrecondition => ("failed_precondition", StatusCode::BAD_REQUEST),
        Code::OutOfRange => ("out_of_range", StatusCode::BAD_REQUEST),
        Code::Unauthenticated => ("unauthenticated", StatusCode::UNAUTHORIZED),
        Code::PermissionDenied => ("permission_denied", StatusCode::FORBIDDEN),
        Code::NotFound => ("not_found", StatusCode::NOT_FOUND),
        Code::Unimplemented => ("unimplemented", StatusCode::NOT_FOUND),
        Code::ResourceExhausted => ("resource_exhausted", StatusCode::TOO_MANY_REQUESTS),
        Code::Unavailable => ("unavailable", StatusCode::SERVICE_UNAVAILABLE),
        Code::DeadlineExceeded => ("deadline_exceeded", StatusCode::GATEWAY_TIMEOUT),
        _ => ("internal", StatusCode::INTERNAL_SERVER_ERROR),
    }
}

/// `status` as Connect sends an error.
pub fn error_response(status: &Status) -> Response {
    let (code, http_status) = translate(status.code());
    let retry_delay = status.get_details_retry_info().and_then(|info| info.retry_delay);
    let details = tonic_types::Status::decode(status.details()).unwrap_or_default().details;
    let details = details.iter().map(|detail| {
        let name = detail.type_url.rsplit('/').next().unwrap_or_default();
        // `debug` is the detail as JSON, for clients that have no protobuf library.
        let debug = match (name, retry_delay) {
            ("sequent.v1.InputError", _) => json!(InputError::decode(&detail.value[..]).ok()),
            ("sequent.v1.Mistake", _) => json!(Mistake::decode(&detail.value[..]).ok()),
            ("google.rpc.RetryInfo", Some(delay)) => {
                json!({"retryDelay": format!("{:.3}s", delay.as_secs_f64())})
            }
            _ => json!({}),
        };
        json!({"type": name, "value": BASE64_STANDARD_NO_PAD.encode(&detail.value), "debug": debug})
    });
    let body =
        json!({"code": code, "message": status.message(), "details": details.collect::<Vec<_>>()});
    let retry_after =
        retry_delay.map(|delay| [(RETRY_AFTER, delay.as_secs_f64().ceil().to_string())]);
    (http_status, retry_after, [(CONTENT_TYPE, Codec::Json.media_type())], body.to_string())
        .into_response()
}
