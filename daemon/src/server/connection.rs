//! One connection, from its handshake until it is idle, closed or drained.

use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use axum::Router;
use futures_util::FutureExt;
use hyper::body::Incoming;
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::server::conn::auto;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;
use tokio_util::sync::CancellationToken;
use tower::ServiceExt;

use crate::access::Peer;
use crate::daemon::Daemon;

/// How long a drain waits for a peer to read its last response and leave.
pub const DRAIN_MARGIN: Duration = Duration::from_secs(2);
/// Bounds the head of an HTTP/1 request.
const BUFFER_BYTES: usize = 64 << 10;

/// What a connection needs to be served.
pub struct Connection {
    pub daemon: Arc<Daemon>,
    pub router: Router,
    pub peer: Peer,
    pub shutdown: CancellationToken,
}

/// The calls in progress on a connection, and when the last one ended.
struct Activity(Mutex<(usize, Instant)>);

/// A call in progress.
struct Busy(Arc<Activity>);

impl Connection {
    pub async fn serve(self, stream: TcpStream) {
        let _ = stream.set_nodelay(true);
        let Some(tls) = &self.daemon.tls else { return self.speak_http(stream).await };
        let handshake = TlsAcceptor::from(tls.get()).accept(stream);
        let handshake = timeout(self.daemon.limits.idle_timeout, handshake);
        match self.shutdown.run_until_cancelled(handshake).await {
            Some(Ok(Ok(stream))) => self.speak_http(stream).await,
            Some(Ok(Err(error))) => tracing::debug!(%error, "no TLS handshake"),
            Some(Err(_)) | None => {}
        }
    }

    async fn speak_http(&self, stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static) {
        let activity = Arc::new(Activity(Mutex::new((0, Instant::now()))));
        let service = hyper::service::service_fn(|mut request: http::Request<Incoming>| {
            request.extensions_mut().insert(self.peer);
            let busy = activity.begin();
            self.router.clone().oneshot(request).inspect(move |_| drop(busy))
        });
        let mut builder = auto::Builder::new(TokioExecutor::new());
        builder.http1().max_buf_size(BUFFER_BYTES);
        let mut connection = pin!(builder.serve_connection(TokioIo::new(stream), service));

        // A peer that sends its headers slowly, or has vanished, is idle too.
        let idle_timeout = self.daemon.limits.idle_timeout;
        tokio::select! {
            biased;
            _ = &mut connection => return,
            () = activity.idle_for(idle_timeout) => {}
            () = self.shutdown.cancelled() => {}
        }
        connection.as_mut().graceful_shutdown();
        activity.state().1 = Instant::now();
        let patience = if self.shutdown.is_cancelled() { DRAIN_MARGIN } else { idle_timeout };
        tokio::select! {
            _ = connection => {}
            () = activity.idle_for(patience) => {}
        }
    }
}

impl Activity {
    fn begin(self: &Arc<Self>) -> Busy {
        self.state().0 += 1;
        Busy(self.clone())
    }

    async fn idle_for(&self, time: Duration) {
        loop {
            let (calls, since) = *self.state();
            let left = if calls > 0 { time } else { time.saturating_sub(since.elapsed()) };
            if left.is_zero() {
                return;
            }
            tokio::time::sleep(left).await;
        }
    }

    fn state(&self) -> MutexGuard<'_, (usize, Instant)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Busy {
    fn drop(&mut self) {
        let mut state = self.0.state();
        *state = (state.0 - 1, Instant::now());
    }
}
