//! What a search may ask of an SMT solver, without knowing about processes.

use crate::budget::{Budget, Stop};

/// The kind of questions that a session is for. It decides which solver serves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    /// `QF_UF`, with models, unsat assumptions, `push`, `pop` and many `check-sat`s.
    Ground,
    /// `UF` with quantifiers, with models, `push`, `pop` and many `check-sat`s.
    Quantified,
    /// Quantified linear arithmetic over `Int` or `Real`, with models and Z3's tactics.
    Arithmetic,
}

impl Logic {
    /// The commands that start a session.
    pub fn prelude(self) -> &'static str {
        match self {
            Self::Ground => {
                "(set-option :produce-models true)\n(set-option :produce-unsat-assumptions true)\n\
                 (set-logic QF_UF)\n"
            }
            Self::Quantified => "(set-option :produce-models true)\n(set-logic UF)\n",
            Self::Arithmetic => "(set-option :produce-models true)\n",
        }
    }
}

/// A source of solvers.
pub trait Solvers {
    /// A solver with nothing declared and its logic set. Dropping the session gives it back.
    fn open(&self, logic: Logic, budget: &Budget) -> Result<Box<dyn Session + '_>, Stop>;
}

/// A conversation with one solver.
pub trait Session {
    /// Sends SMT-LIB `commands` and returns all that they print. After an error, which a
    /// budget that ends in mid-command is too, the session is of no more use.
    fn run(&mut self, commands: &str, budget: &Budget) -> Result<String, Stop>;
}

/// The reply to `check-sat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The assertions have a model.
    Sat,
    /// They have none.
    Unsat,
    /// The solver does not know.
    Unknown,
}

impl Status {
    /// Reads the output of commands of which only the last, a `check-sat`, prints anything.
    ///
    /// An error before the answer voids it, since the solver then skipped a part of the question.
    pub fn read(reply: &str) -> Result<Self, Stop> {
        let chatter = |line: &&str| matches!(*line, "" | "success") || line.starts_with(';');
        let mut lines = reply.lines().map(str::trim).filter(|line| !chatter(line));
        match (lines.next(), lines.next()) {
            (Some("sat"), None) => Ok(Self::Sat),
            (Some("unsat"), None) => Ok(Self::Unsat),
            // cvc5 adds its reason.
            (Some(line), None) if line == "unknown" || line.starts_with("unknown (") => {
                Ok(Self::Unknown)
            }
            (Some("timeout"), None) => Err(Stop::Timeout),
            _ if reply.contains("out of memory") => Err(Stop::OutOfMemory),
            _ => {
                let start: String = reply.trim().chars().take(160).collect();
                let said = format!("it replied {start:?}");
                Err(if start.starts_with("(error") {
                    Stop::GaveUp(said)
                } else {
                    Stop::Crashed(said)
                })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_clean_answer_counts() {
        assert_eq!(Status::read("success\n; note\nunsat\r\n"), Ok(Status::Unsat));
        assert_eq!(Status::read("unknown (INCOMPLETE)"), Ok(Status::Unknown));
        assert_eq!(Status::read("(error \"out of memory\")"), Err(Stop::OutOfMemory));
        assert!(matches!(Status::read("(error \"no such sort\")\nsat"), Err(Stop::GaveUp(_))));
        for broken in ["", "unsa", "sat\nunsat", "unsat and more"] {
            assert!(matches!(Status::read(broken), Err(Stop::Crashed(_))), "{broken}");
        }
    }
}
