//! The sequent calculus.
//!
//! Soundness rests on `kernel.rs` and `proof.rs` alone. The other files name rules, explain
//! refusals and guess what a student meant, and whatever they come up with goes through the kernel.

mod attempt;
mod catalogue;
mod derivation;
mod difference;
mod kernel;
mod mistake;
mod names;
mod proof;
mod rule;
mod step;
#[cfg(test)]
pub(crate) mod tests;
mod verify;

pub use attempt::Attempt;
pub use catalogue::{Description, Input};
pub use derivation::{Derivation, Fault, Line, WrittenLine};
pub(crate) use kernel::occurrences;
pub use kernel::{Refusal, apply};
pub use mistake::{Mistake, MistakeKind};
pub(crate) use mistake::{quote, side_name};
pub(crate) use names::check_symbols;
pub use names::{fresh_constant, term_text};
pub use proof::{MAX_PROOF_STEPS, Node, Proof, ProofError};
pub use rule::{Rule, UnknownRule};
pub use step::Step;
