//! What tests need, and the daemon does not.

mod programs;

pub use programs::Programs;
