//! Sequents to SMT-LIB, and solvers' replies back.

mod encode;
pub mod sexpr;
mod solver;

pub use encode::{Encoder, Query};
pub use solver::{Logic, Session, Solvers, Status};
