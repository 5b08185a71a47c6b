//! Terms, formulas and sequents, and the texts that stand for them.

mod builder;
mod formula;
mod notation;
mod print;
mod reading;
mod sequent;
mod signature;
mod smtlib;
mod term;
#[cfg(test)]
mod tests;
mod tptp;

pub use formula::{Binder, Connective, Formula, Quantifier};
pub use print::{Latex, Layout, Occurrence, Part, PartKind, name_text};
pub use reading::{DotScope, Notation, Note, ReadError, ReadOptions, Reading, Span};
pub use reading::{read, read_term};
pub use sequent::{Place, Sequent, Side};
pub use signature::{Signature, Symbol};
pub use smtlib::to_smtlib;
pub use term::{Name, Term};
pub use tptp::{to_tptp, to_tptp_query};

/// The deepest nesting that any reader accepts. It bounds every recursion over syntax.
pub const MAX_DEPTH: usize = 2000;

/// The longest text that any reader accepts.
pub const MAX_TEXT_BYTES: usize = 2 << 20;

/// The most different relations and functions in a sequent that is read.
pub const MAX_SYMBOLS: usize = 20_000;

/// The most occurrences of symbols, variables and operators in a sequent that is read.
pub const MAX_SIZE: usize = 200_000;
