//! Structures, the evaluator, and the searches for countermodels.

mod countermodel;
mod evaluate;
mod structure;

pub use countermodel::{ConfirmError, Countermodel};
pub use evaluate::{EvaluationError, Evaluator};
pub use structure::{Structure, StructureError};
