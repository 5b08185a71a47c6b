//! What tests need, and the daemon does not.

mod programs;
mod random;

pub use programs::Programs;
pub use random::{RandomSequents, Shape};
