//! The daemon that a command talks to: a named one, or one of its own.

use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use anyhow::Context;
use sequent_client::Client;
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::{Child, Command};

const STOPPING_TIME: Duration = Duration::from_secs(2);

/// Which daemon to use.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Server")]
pub struct ServerOptions {
    /// A running daemon. Without one, a private daemon is started and stopped.
    #[arg(long, env = "SEQUENT_SERVER", value_name = "URL", global = true)]
    server: Option<String>,
}

/// A client, and the private daemon behind it if there is one.
pub struct Connection {
    pub client: Client,
    /// It ends when its standard input closes, which happens however this process ends.
    private: Option<Child>,
}

impl Connection {
    pub async fn open(options: &ServerOptions) -> anyhow::Result<Self> {
        if let Some(url) = options.server.as_deref().filter(|url| !url.is_empty()) {
            return Ok(Self { client: Client::connect(url).await?, private: None });
        }
        let program = daemon_program()?;
        let mut command = Command::new(&program);
        command
            .args(["--listen", "127.0.0.1:0", "--private"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut daemon = command
            .kill_on_drop(true)
            .spawn()
            .with_context(|| format!("cannot start {}", program.display()))?;
        let output = daemon.stdout.take().context("the daemon has no output")?;
        let line = BufReader::new(output).lines().next_line().await?.unwrap_or_default();
        let address =
            line.strip_prefix("listening on ").context("the private daemon did not start")?;
        Ok(Self { client: Client::connect(address).await?, private: Some(daemon) })
    }

    /// Waits for the private daemon, so that nothing is left when the command returns.
    pub async fn close(self) {
        drop(self.client);
        if let Some(mut daemon) = self.private {
            let _ = tokio::time::timeout(STOPPING_TIME, daemon.wait()).await;
        }
    }
}

fn daemon_program() -> anyhow::Result<PathBuf> {
    let beside = std::env::current_exe().map(|own| own.with_file_name("sequentd"));
    let found = beside.ok().filter(|path| path.is_file()).or_else(|| which::which("sequentd").ok());
    found.context(
        "sequentd is neither beside this program nor on PATH: install it, or give --server",
    )
}
