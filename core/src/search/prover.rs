//! The built-in prover: which search runs when.

use super::build::{Failure, build};
use super::problem::{Instance, Problem};
use super::saturate::{Outcome, STRATEGIES, saturate};
use crate::budget::{Budget, Stop};
use crate::calculus::Proof;
use crate::syntax::Sequent;

/// The steps of each strategy's first turn, about a millisecond.
const FIRST_TURN: u64 = 50_000;
/// Each turn starts afresh, with so many times the steps of the last one.
const TURN_GROWTH: u64 = 6;

/// A proof of `sequent`, found without any solver.
pub fn prove(sequent: &Sequent, budget: &Budget) -> Result<Proof, Stop> {
    let mut problem = Problem::new(sequent, budget)?;
    if !problem.needs_terms {
        return finish(&mut problem, &[], budget).map_err(Failure::into_stop);
    }
    if let Ok(proof) = budget.for_steps(FIRST_TURN, |part| finish(&mut problem, &[], part)) {
        return Ok(proof);
    }
    let mut strategies = STRATEGIES.to_vec();
    let mut turn = FIRST_TURN;
    let mut reason = Stop::OutOfMemory;
    while !strategies.is_empty() {
        for strategy in std::mem::take(&mut strategies) {
            budget.check()?;
            let mut problem = problem.clone();
            match budget.for_steps(turn, |part| saturate(&mut problem, &strategy, false, part)) {
                Ok(Outcome::Satisfiable) => return Err(Failure::Open.into_stop()),
                Ok(Outcome::Refuted(derivation)) => {
                    let built = budget.for_steps(turn.saturating_mul(20), |part| {
                        let instances = derivation.instances(&mut problem, part)?;
                        finish(&mut problem, &instances, part)
                    });
                    match built {
                        Ok(proof) => return Ok(proof),
                        Err(Failure::Stopped(Stop::Timeout)) => strategies.push(strategy),
                        Err(failure) => reason = failure.into_stop(),
                    }
                }
                Err(Stop::Timeout) => strategies.push(strategy),
                Ok(Outcome::Exhausted) => reason = Stop::GaveUp("nothing new follows".into()),
                Err(_) => {}
            }
        }
        turn = turn.saturating_mul(TURN_GROWTH);
    }
    budget.check()?;
    Err(reason)
}

/// Builds the proof from `instances`, and has the kernel check it.
pub(super) fn finish(
    problem: &mut Problem,
    instances: &[Instance],
    budget: &Budget,
) -> Result<Proof, Failure> {
    let steps = build(problem, instances, budget)?;
    Ok(Proof::check(problem.sequent.clone(), steps, budget).map_err(Stop::from)?)
}

impl Failure {
    pub(super) fn into_stop(self) -> Stop {
        match self {
            Self::Open => Stop::GaveUp("there is no proof".into()),
            Self::TooLarge => Stop::GaveUp("the proof would be too large".into()),
            Self::Stopped(stop) => stop,
        }
    }
}
