//! The prover daemon.

fn main() {}
