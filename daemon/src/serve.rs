//! The life of the daemon, from binding its port to the end of its last solver.

use std::io::{IsTerminal, Write};
use std::time::Duration;

use anyhow::Context;
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;
use tracing_subscriber::EnvFilter;

use crate::config::Config;
use crate::daemon::Daemon;
use crate::server;
use crate::threads::Runtimes;

/// How long cancelled engines get to end their solvers. The kernel kills any that remain.
const CLEAN_UP_TIME: Duration = Duration::from_millis(200);

/// Serves until a signal comes or, if `private`, until standard input ends.
pub fn run(config: &Config, private: bool) -> anyhow::Result<()> {
    start_logging(private);
    let runtimes = Runtimes::new()?;
    let daemon = Daemon::new(config, runtimes.threads())?;
    let engines = daemon.racer.engines.clone();
    let served = runtimes.serving.block_on(async {
        let listener = TcpListener::bind(config.listen).await;
        let listener = listener.with_context(|| format!("cannot listen on {}", config.listen))?;
        let shutdown = shutdown_token(private)?;
        if !private {
            engines.keep_warm();
        }
        writeln!(std::io::stdout(), "listening on {}", listener.local_addr()?)?;
        server::run(listener, daemon, shutdown).await
    });
    engines.close();
    runtimes.shut_down(CLEAN_UP_TIME);
    engines.close();
    served
}

fn start_logging(private: bool) {
    let level = if private { "error" } else { "info" };
    let filter = EnvFilter::try_from_env("SEQUENTD_LOG").unwrap_or_else(|_| level.into());
    let colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(std::io::stderr)
        .with_ansi(colour)
        .init();
}

/// Cancelled by the first signal. A second one ends the process without a drain.
fn shutdown_token(private: bool) -> anyhow::Result<CancellationToken> {
    let token = CancellationToken::new();
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let on_signal = token.clone();
    tokio::spawn(async move {
        loop {
            tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
            if on_signal.is_cancelled() {
                std::process::exit(1);
            }
            on_signal.cancel();
        }
    });
    if private {
        let on_end = token.clone();
        std::thread::spawn(move || {
            let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
            on_end.cancel();
        });
    }
    Ok(token)
}
