//! Proof search. Nothing here is trusted: whatever it finds goes through the kernel.
//!
//! Each search only finds the ground instances that a proof needs, and one builder turns
//! instances into steps.

mod bank;
mod build;
mod clauses;
mod congruence;
mod derivation;
mod problem;
mod prover;
mod saturate;
mod unify;

pub use prover::prove;
