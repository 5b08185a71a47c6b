//! Terms, formulas and sequents, and the texts that stand for them.

mod formula;
mod sequent;
mod signature;
mod term;

pub use formula::{Binder, Connective, Formula, Quantifier};
pub use sequent::{Place, Sequent, Side};
pub use signature::{Signature, Symbol};
pub use term::{Name, Term};

/// The deepest nesting that any reader accepts. It bounds every recursion over syntax.
pub const MAX_DEPTH: usize = 2000;
