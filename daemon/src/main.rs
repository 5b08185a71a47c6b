//! sequentd: a prover daemon for teaching first-order logic. `docs/architecture.md` is its map.

mod admission;
mod bench;
mod cache;
mod config;
mod daemon;
mod engine;
mod flags;
mod race;
mod serve;
mod server;
mod service;
mod solver;
mod threads;
mod web;

use std::process::ExitCode;

use clap::Parser;

use crate::flags::{Flags, Task};

fn main() -> ExitCode {
    match run(&Flags::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("sequentd: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(flags: &Flags) -> anyhow::Result<()> {
    match &flags.task {
        None => serve::run(&flags.config()?, flags.private),
        Some(Task::FetchSolvers { names, quiet }) => {
            solver::fetch::run(&flags.config()?.installation(), names, *quiet)
        }
        Some(Task::Cvc5Worker { library }) => solver::cvc5::work(library),
    }
}
