//! The connection and its calls.

use std::time::Duration;

use sequent_proto::MAX_MESSAGE_BYTES;
use tonic::transport::{Channel, Endpoint};
use tonic::{Request, Response, Status};

use crate::Error;
use crate::api::{self, prover_client::ProverClient};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// A connection to a daemon. Clones share it, and any number of calls may run at once.
#[derive(Clone, Debug)]
pub struct Client {
    stub: ProverClient<Channel>,
}

macro_rules! calls {
    ($($(#[$doc:meta])* $method:ident($request:ident) -> $response:ident;)*) => {
        impl Client {$(
            $(#[$doc])*
            pub async fn $method(&self, request: api::$request) -> Result<api::$response, Error> {
                self.call(request, |mut stub, request| async move { stub.$method(request).await }).await
            }
        )*}
    };
}

calls! {
    /// Says whether a sequent is valid, and gives a countermodel if it is not.
    check(CheckRequest) -> CheckResponse;
    /// Shows how a text is read, with its parts and the rules that fit each formula.
    parse(ParseRequest) -> ParseResponse;
    /// Writes a sequent as a TPTP problem or an SMT-LIB script.
    export(ExportRequest) -> ExportResponse;
    /// Measures one run of an engine, or of the race, on one problem.
    bench(BenchRequest) -> BenchResponse;
    /// Gives a checked proof of a valid sequent.
    prove(ProveRequest) -> ProveResponse;
    /// Gives away as much of the next step of a proof as is asked for.
    hint(HintRequest) -> HintResponse;
    /// Applies a step to a sequent, or explains why it cannot be applied.
    apply(ApplyRequest) -> ApplyResponse;
    /// Checks a whole or partial proof, and names the first bad step or the open goals.
    verify(VerifyRequest) -> VerifyResponse;
    /// Draws a proof as text, LaTeX or SVG, or a countermodel as text, SVG or DOT.
    render(RenderRequest) -> RenderResponse;
    /// Says why each formula is true or false in a countermodel, or judges a proposed one.
    explain(ExplainRequest) -> ExplainResponse;
    /// Plays the model-checking game as far as the student's choices go.
    play(PlayRequest) -> PlayResponse;
    /// Describes the server.
    info(InfoRequest) -> InfoResponse;
}

impl Client {
    /// Connects to `url`, such as `http://127.0.0.1:7070`. Without a scheme, `http` is meant.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        let url = if url.contains("://") { url.into() } else { format!("http://{url}") };
        let unreachable = |error| Error::unreachable(&url, &error);
        let endpoint = Endpoint::from_shared(url.clone()).map_err(unreachable)?;
        let channel =
            endpoint.connect_timeout(CONNECT_TIMEOUT).connect().await.map_err(unreachable)?;
        Ok(Self { stub: ProverClient::new(channel).max_decoding_message_size(MAX_MESSAGE_BYTES) })
    }

    async fn call<Q, A, F>(
        &self,
        request: Q,
        send: impl Fn(ProverClient<Channel>, Request<Q>) -> F,
    ) -> Result<A, Error>
    where
        F: Future<Output = Result<Response<A>, Status>>,
    {
        let response = send(self.stub.clone(), Request::new(request)).await;
        response.map(Response::into_inner).map_err(|status| Error::of_status(&status))
    }
}
