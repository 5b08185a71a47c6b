//! The sequent calculus.
//!
//! Soundness rests on `kernel.rs` and `proof.rs` alone. The other files name rules, explain
//! refusals and guess what a student meant, and whatever they come up with goes through the kernel.

mod kernel;
mod proof;
mod rule;
mod step;

pub use kernel::{Refusal, apply};
pub use proof::{MAX_PROOF_STEPS, Node, Proof, ProofError};
pub use rule::{Rule, UnknownRule};
pub use step::Step;
