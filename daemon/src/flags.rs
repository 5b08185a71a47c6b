//! The command line of `sequentd`.

use std::net::SocketAddr;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::config::Config;

/// A prover daemon for teaching first-order logic.
#[derive(Debug, Parser)]
#[command(name = "sequentd", version)]
pub struct Flags {
    #[command(subcommand)]
    pub task: Option<Task>,

    /// The configuration file. Flags and environment variables override it.
    #[arg(long, env = "SEQUENTD_CONFIG", value_name = "FILE", global = true)]
    config: Option<PathBuf>,

    /// The address to serve on. Port 0 takes a free one [default: 127.0.0.1:7070]
    #[arg(long, env = "SEQUENTD_LISTEN", value_name = "ADDRESS")]
    listen: Option<SocketAddr>,

    /// The folder of fetched solvers [default: ~/.local/share/sequentd/solvers]
    #[arg(long, env = "SEQUENTD_SOLVER_DIR", value_name = "FOLDER", global = true)]
    solver_dir: Option<PathBuf>,

    /// Serves one `sequent` command: starts solvers only on demand, and ends with standard input.
    #[arg(long, hide = true)]
    pub private: bool,
}

/// What to do instead of serving.
#[derive(Debug, Subcommand)]
pub enum Task {
    /// Downloads the solvers that are missing, in tested versions. Needs pip or uv, but no root.
    FetchSolvers {
        /// Which ones, of z3, cvc5, yices and e [default: z3 cvc5 yices]
        names: Vec<String>,
        /// Says nothing about solvers that are there already.
        #[arg(long, short)]
        quiet: bool,
    },
    #[command(hide = true)]
    Cvc5Worker { library: PathBuf },
}

impl Flags {
    /// The configuration file, with these flags over it.
    pub fn config(&self) -> anyhow::Result<Config> {
        let mut config = Config::load(self.config.as_deref())?;
        config.listen = self.listen.unwrap_or(config.listen);
        config.solver_dir = self.solver_dir.clone().or(config.solver_dir);
        Ok(config)
    }
}
