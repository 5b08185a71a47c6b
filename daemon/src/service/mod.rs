//! The calls of `sequent.v1.Prover`, one file each. Only this layer knows the wire.

mod apply;
mod bench;
mod calculus;
mod call;
mod check;
pub mod errors;
mod explain;
mod export;
mod hint;
mod info;
mod parse;
mod play;
mod prove;
mod render;
mod structure;
mod verify;
mod wire;

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use futures_util::FutureExt;
use prost::Message;
use sequent_proto::MAX_MESSAGE_BYTES;
use sequent_proto::v1::prover_server::Prover;
use sequent_proto::v1::{self as api};
use tonic::{Request, Response, Status};

use self::call::Call;
use crate::daemon::Daemon;
use crate::server::connect::{Codec, Reply};

/// The service, for every protocol.
#[derive(Clone)]
pub struct Service(pub Arc<Daemon>);

/// Makes the gRPC service and the Connect dispatch from one list, so that they cannot differ.
macro_rules! calls {
    ($($name:ident($request:ident) -> $response:ident = $module:ident::$method:ident;)*) => {
        #[tonic::async_trait]
        impl Prover for Service {$(
            async fn $method(&self, request: Request<api::$request>) -> Result<Response<api::$response>, Status> {
                let handler = |call, request| async move { $module::$method(&call, request).await };
                self.handle(stringify!($name), request, handler).await.map(Response::new)
            }
        )*}

        impl Service {
            /// Answers the call `name` with a body in `codec`.
            pub async fn call_by_name(&self, name: &str, request: Request<&[u8]>, codec: Codec) -> Reply {
                match name {
                    $(stringify!($name) => codec.encode(self.$method(codec.decode(request)?).await?.get_ref()),)*
                    _ => Err(Status::unimplemented(concat!("no such call: choose from", $(" ", stringify!($name)),*))),
                }
            }
        }
    };
}

calls! {
    Check(CheckRequest) -> CheckResponse = check::check;
    Parse(ParseRequest) -> ParseResponse = parse::parse;
    Export(ExportRequest) -> ExportResponse = export::export;
    Bench(BenchRequest) -> BenchResponse = bench::bench;
    Prove(ProveRequest) -> ProveResponse = prove::prove;
    Hint(HintRequest) -> HintResponse = hint::hint;
    Apply(ApplyRequest) -> ApplyResponse = apply::apply;
    Verify(VerifyRequest) -> VerifyResponse = verify::verify;
    Explain(ExplainRequest) -> ExplainResponse = explain::explain;
    Play(PlayRequest) -> PlayResponse = play::play;
    Render(RenderRequest) -> RenderResponse = render::render;
    Info(InfoRequest) -> InfoResponse = info::info;
}

impl Service {
    /// What every call goes through.
    async fn handle<Q, A: Message, F: Future<Output = Result<A, Status>>>(
        &self,
        name: &'static str,
        request: Request<Q>,
        handler: impl FnOnce(Call, Q) -> F,
    ) -> Result<A, Status> {
        let call = Call::begin(self.0.clone(), request.metadata());
        let answer =
            AssertUnwindSafe(handler(call.clone(), request.into_inner())).catch_unwind().await;
        let answer = answer.unwrap_or_else(|_| Err(errors::panicked())).and_then(within_size);
        let code = answer.as_ref().map_or_else(Status::code, |_| tonic::Code::Ok);
        tracing::debug!(call = name, ?code, elapsed = ?call.elapsed(), "answered");
        answer
    }
}

fn within_size<A: Message>(answer: A) -> Result<A, Status> {
    if answer.encoded_len() > MAX_MESSAGE_BYTES {
        return Err(Status::out_of_range(format!(
            "the answer is larger than {} MB",
            MAX_MESSAGE_BYTES >> 20
        )));
    }
    Ok(answer)
}
