//! The turns that the in-process engines get before any solver is woken. Most exercises end here.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use sequent_core::budget::{Budget, Cancel, Stop};

use super::{Racer, Report};
use crate::engine::{Engine, Problem, Wanted};
use crate::threads::Priority;

/// A short sequent gets this turn on the async thread. The typical exercise needs a third of it,
/// which is less than the move to another thread and back.
const GLANCE: Duration = Duration::from_micros(150);
/// The last turn keeps the harder exercises out of the race, whose threads give way to all others.
const TURNS: [Duration; 2] = [Duration::from_micros(350), Duration::from_millis(3)];
/// However short the timeout, a turn leaves most of it to the solvers.
const TURNS_IN_A_TIMEOUT: u32 = 16;

/// The report of the first engine that answers within its turns.
pub async fn run(
    racer: &Racer,
    problem: &Arc<Problem>,
    wanted: Wanted,
    deadline: Instant,
) -> Option<Report> {
    let entered = racer.engines.all().iter().filter(|engine| engine.schedule.is_some());
    let (engines, problem) = (entered.cloned().collect(), problem.clone());
    let mut field = Field { engines, problem, wanted, started: Instant::now() };
    // An engine that panics here will do so again in the race, where it is reported.
    if field.problem.is_short {
        let glance = || field.round(GLANCE, &Budget::until(deadline, Cancel::default()));
        if let Some(report) = catch_unwind(AssertUnwindSafe(glance)).ok()? {
            return Some(report);
        }
    }
    let longest = deadline.saturating_duration_since(field.started) / TURNS_IN_A_TIMEOUT;
    let rounds = move |budget: &Budget| {
        TURNS.into_iter().find_map(|turn| field.round(turn.min(longest), budget))
    };
    racer.threads.run(Priority::Urgent, deadline, rounds).await.ok()?
}

struct Field {
    /// Those that may still find something.
    engines: Vec<Arc<Engine>>,
    problem: Arc<Problem>,
    wanted: Wanted,
    started: Instant,
}

impl Field {
    /// Gives each engine one turn, until one has an answer.
    fn round(&mut self, turn: Duration, budget: &Budget) -> Option<Report> {
        for engine in std::mem::take(&mut self.engines) {
            let work = |part: &Budget| engine.run_in_process(&self.problem, self.wanted, part);
            match budget.for_time(turn, work) {
                Some(Ok(evidence)) => {
                    let elapsed = self.started.elapsed();
                    return Some(Report { engine, outcome: Ok(evidence), elapsed });
                }
                Some(Err(Stop::Timeout)) => self.engines.push(engine),
                Some(Err(_)) | None => {}
            }
        }
        None
    }
}
