//! What a call must pass before it is decoded, whatever its protocol.

use std::sync::Arc;

use axum::body::{Body, Bytes};
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;
use http::HeaderValue;
use http::header::{CONTENT_TYPE, WWW_AUTHENTICATE};
use http_body_util::BodyExt;
use sequent_proto::MAX_MESSAGE_BYTES;
use tonic::{Code, Status};

use super::connect;
use super::quota::{Memory, Share};
use super::weight::{FRAME_HEADER_BYTES, weigh};
use crate::access::{Caller, Peer};
use crate::daemon::Daemon;
use crate::service::errors;

/// Identifies the caller, and receives its request within the limits on time and memory.
pub async fn guard(State(daemon): State<Arc<Daemon>>, request: Request, next: Next) -> Response {
    let content_type = request.headers().get(CONTENT_TYPE).cloned();
    pass(&daemon, request, next).await.unwrap_or_else(|status| refusal(status, content_type))
}

async fn pass(daemon: &Arc<Daemon>, request: Request, next: Next) -> Result<Response, Status> {
    let (mut head, body) = request.into_parts();
    let peer = *head.extensions.get::<Peer>().expect("a connection marks its requests");
    let caller = daemon.access.admit(&head, peer)?;
    let content_type = head.headers.get(CONTENT_TYPE).map_or(&[][..], HeaderValue::as_bytes);
    let receiving = receive(body, content_type, &daemon.memory, &caller);
    let (body, _share) = tokio::time::timeout(daemon.limits.idle_timeout, receiving)
        .await
        .map_err(|_| Status::deadline_exceeded("the request took too long to arrive"))??;
    let (responses, address) = (daemon.memory.large_responses.clone(), caller.address);
    head.extensions.insert(caller);
    let response = next.run(Request::from_parts(head, body.into())).await;

    // A response that its caller is slow to read counts until its last byte is sent.
    let count = move |bytes: Bytes| {
        if bytes.len() <= Memory::SMALL_BYTES {
            return bytes;
        }
        let mut share = responses.share(Some(address));
        share.hold(bytes.len());
        Bytes::from_owner(Counted { bytes, _share: share })
    };
    Ok(response.map(|body| Body::new(body.map_frame(move |frame| frame.map_data(&count)))))
}

/// The whole body, and the share of memory that it takes.
async fn receive(
    mut body: Body,
    content_type: &[u8],
    memory: &Memory,
    caller: &Caller,
) -> Result<(Vec<u8>, Share), Status> {
    let (mut share, mut is_small) = (memory.small_requests.share(Some(caller.address)), true);
    let mut hold = |bytes| {
        if bytes > MAX_MESSAGE_BYTES + FRAME_HEADER_BYTES {
            return Err(Status::invalid_argument(format!(
                "the request is larger than {} MB, or has too many parts",
                MAX_MESSAGE_BYTES >> 20
            )));
        }
        if is_small && bytes > Memory::SMALL_BYTES {
            (share, is_small) = (memory.large_requests.share(Some(caller.address)), false);
        }
        if share.try_hold(bytes) { Ok(()) } else { Err(errors::out_of_memory()) }
    };
    let mut received = Vec::new();
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|_| Status::invalid_argument("the request is cut off"))?;
        let bytes = frame.into_data().unwrap_or_default();
        hold(received.len() + bytes.len())?;
        received.extend_from_slice(&bytes);
    }
    hold(weigh(content_type, &received))?;
    Ok((received, share))
}

struct Counted {
    bytes: Bytes,
    _share: Share,
}

impl AsRef<[u8]> for Counted {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// `status` in the protocol that a request of this content type speaks.
fn refusal(status: Status, content_type: Option<HeaderValue>) -> Response {
    tracing::debug!(code = ?status.code(), "refused");
    let Some(grpc) = content_type.filter(|given| given.as_bytes().starts_with(b"application/grpc"))
    else {
        let mut response = connect::error_response(&status);
        if status.code() == Code::Unauthenticated {
            response.headers_mut().insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        return response;
    };
    let mut response = status.into_http();
    response.headers_mut().insert(CONTENT_TYPE, grpc);
    response
}
