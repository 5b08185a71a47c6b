//! What a race has found, and which finding counts.

use std::sync::Arc;
use std::time::Duration;

use sequent_core::calculus::Proof;

use crate::engine::{Engine, Evidence, Failure};

/// One engine's part in a race.
#[derive(Debug)]
pub struct Report {
    pub engine: Arc<Engine>,
    pub outcome: Result<Evidence, Failure>,
    pub elapsed: Duration,
}

/// The result of a race.
#[derive(Debug, Default)]
pub struct Decision {
    /// In the order in which the engines ended. None at all means that the race never got a turn.
    pub reports: Vec<Report>,
    winner: Option<usize>,
    /// Whether one engine called the sequent valid, and another invalid.
    pub disagreement: bool,
}

impl Report {
    /// Whether it calls the sequent valid, if it calls it anything.
    fn claim(&self) -> Option<bool> {
        match &self.outcome {
            Ok(evidence) => Some(evidence.shows_valid()),
            Err(Failure::Unconfirmed(_)) => Some(false),
            Err(_) => None,
        }
    }
}

impl Decision {
    /// Checked evidence decides. Without any, a solver's `unsat` does, unless this is a
    /// cross-check and another solver contradicts it. A bare `sat` never does.
    pub fn judge(reports: Vec<Report>, cross_check: bool) -> Self {
        let claimed = |valid| reports.iter().any(|report| report.claim() == Some(valid));
        let disagreement = claimed(true) && claimed(false);
        let first = |wanted: &dyn Fn(&Evidence) -> bool| {
            reports.iter().position(|report| report.outcome.as_ref().is_ok_and(wanted))
        };
        let checked =
            |valid| first(&|evidence| evidence.is_checked() && evidence.shows_valid() == valid);
        let winner = match (checked(true), checked(false)) {
            // One of our checkers is at fault, and nothing tells which.
            (Some(_), Some(_)) => None,
            (None, None) if disagreement && cross_check => None,
            (proof, countermodel) => proof.or(countermodel).or_else(|| first(&|_| true)),
        };
        Self { reports, winner, disagreement }
    }

    /// The report that counts.
    pub fn winner(&self) -> Option<&Report> {
        self.winner.map(|position| &self.reports[position])
    }

    /// What the verdict rests on. `None` is the verdict unknown.
    pub fn evidence(&self) -> Option<&Evidence> {
        self.winner()?.outcome.as_ref().ok()
    }

    pub(super) fn evidence_mut(&mut self) -> Option<&mut Evidence> {
        self.reports[self.winner?].outcome.as_mut().ok()
    }

    pub fn proof(&self) -> Option<&Proof> {
        if let Evidence::Proof(proof) = self.evidence()? { Some(proof) } else { None }
    }
}
