//! Structures, the evaluator, and the searches for countermodels.

mod bounds;
mod countermodel;
mod evaluate;
mod finite;
mod infinite;
mod problem;
mod sat;
mod structure;

pub use countermodel::{ConfirmError, Countermodel};
pub use evaluate::{EvaluationError, Evaluator};
pub use finite::{find_smallest, shrink};
pub use infinite::{Domain, InfiniteCountermodel, find_infinite};
pub use structure::{Structure, StructureError};
