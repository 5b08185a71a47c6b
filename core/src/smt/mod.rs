//! Sequents to SMT-LIB, and solvers' replies back.

mod encode;
mod model;
pub mod sexpr;
mod solver;

pub use encode::{Encoder, Query};
pub use model::read_countermodel;
pub use solver::{Logic, Session, Solvers, Status};
