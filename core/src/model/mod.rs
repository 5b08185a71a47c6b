//! Structures, the evaluator, and the searches for countermodels.

mod countermodel;
mod evaluate;
mod finite;
mod structure;

pub use countermodel::{ConfirmError, Countermodel};
pub use evaluate::{EvaluationError, Evaluator};
pub use finite::{find_smallest, shrink};
pub use structure::{Structure, StructureError};
