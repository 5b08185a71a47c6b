//! First-order logic with equality: no I/O, no async, no wire types.
//!
//! Search is untrusted and evidence is checked. Only the kernel can make a proof, and only the
//! evaluator can make a countermodel.
//!
//! This crate is a part of the daemon and no stable interface. Programs use `sequent-client`.

pub mod budget;
pub mod calculus;
pub mod model;
pub mod render;
pub mod search;
pub mod smt;
pub mod syntax;
#[cfg(any(test, feature = "testing"))]
pub mod testing;

/// The stack that a thread needs to work on input nested as deep as [`syntax::MAX_DEPTH`].
pub const STACK_BYTES: usize = 64 << 20;
