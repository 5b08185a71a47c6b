//! Engines side by side, each on its thread, until one wins or all have ended.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, select_all};
use sequent_core::budget::Stop;

use super::{Goal, Racer, Report};
use crate::engine::{Engine, Evidence, Failure, Problem, Schedule};
use crate::threads::Priority;

/// However short the timeout, every engine starts within this part of it.
const LATEST_START: f64 = 0.25;
/// How long past the deadline the engines may take to say how far they came.
const LAST_WORDS: Duration = Duration::from_millis(10);

struct Runner {
    engine: Arc<Engine>,
    started: Instant,
    /// Dropping it cancels the engine.
    outcome: BoxFuture<'static, Result<Evidence, Failure>>,
}

struct Track<'a> {
    racer: &'a Racer,
    problem: &'a Arc<Problem>,
    started: Instant,
    deadline: Instant,
    /// The next to start is last.
    waiting: Vec<(Arc<Engine>, Schedule)>,
    running: Vec<Runner>,
    reports: Vec<Report>,
}

/// Races the engines of `goal`, and reports on each one that started.
pub async fn run(
    racer: &Racer,
    problem: &Arc<Problem>,
    goal: &Goal,
    deadline: Instant,
) -> Vec<Report> {
    let entered = racer.engines.all().iter().filter_map(|engine| {
        let schedule = match goal.engines.as_slice() {
            [] if goal.cross_check => {
                engine.schedule.map(|schedule| Schedule { share: 1.0, ..schedule })
            }
            [] => engine.schedule,
            named => named.contains(&engine.name).then_some(Schedule::AT_ONCE),
        };
        Some((engine.clone(), schedule?))
    });
    let mut waiting: Vec<_> = entered.collect();
    waiting.sort_by_key(|(_, schedule)| schedule.delay);
    waiting.reverse();
    let (running, reports) = Default::default();
    let mut track =
        Track { racer, problem, started: Instant::now(), deadline, waiting, running, reports };

    let mut proving = false;
    while let Some(report) = track.next_report().await {
        let checked = report.outcome.as_ref().ok().map(Evidence::is_checked);
        track.reports.push(report);
        match checked {
            Some(false) if proving => {}
            Some(false) if goal.checked => {
                proving = true;
                track.turn_to_proving(goal.cross_check);
            }
            Some(_) if !goal.cross_check => {
                track.stop(&Stop::Cancelled, |_| true);
                break;
            }
            _ => {}
        }
    }
    track.stop(&Stop::Timeout, |_| true);
    track.reports
}

impl Track<'_> {
    /// Starts engines as they fall due, and waits for one to end. `None` is the end of the race.
    async fn next_report(&mut self) -> Option<Report> {
        loop {
            let in_time = Instant::now() < self.deadline;
            while self
                .next_start()
                .is_some_and(|due| due <= Instant::now() || (self.running.is_empty() && in_time))
            {
                let (engine, schedule) = self.waiting.pop()?;
                self.start(engine, schedule.share);
            }
            if self.running.is_empty() {
                return None;
            }
            let next_start = self.next_start();
            let alarm = next_start.unwrap_or(self.deadline + LAST_WORDS);
            let outcomes = select_all(self.running.iter_mut().map(|runner| &mut runner.outcome));
            match tokio::time::timeout_at(
                alarm.into(),
                outcomes.map(|(outcome, at, _)| (outcome, at)),
            )
            .await
            {
                Ok((outcome, position)) => {
                    return Some(self.running.remove(position).report(outcome));
                }
                Err(_) if next_start.is_none() => return None,
                Err(_) => {}
            }
        }
    }

    fn next_start(&self) -> Option<Instant> {
        let (_, schedule) = self.waiting.last()?;
        Some(self.started + schedule.delay.min(self.part_of_timeout(LATEST_START)))
    }

    fn part_of_timeout(&self, share: f64) -> Duration {
        self.deadline.saturating_duration_since(self.started).mul_f64(share)
    }

    fn start(&mut self, engine: Arc<Engine>, share: f64) {
        let started = Instant::now();
        let deadline = self.deadline.min(started + self.part_of_timeout(share));
        let (own, problem, solvers) =
            (engine.clone(), self.problem.clone(), self.racer.engines.clone());
        let work = self.racer.threads.run(Priority::Background, deadline, move |budget| {
            own.run(&problem, &*solvers, budget)
        });
        let outcome = work
            .map(|ended| ended.unwrap_or_else(|_| Err(Stop::Crashed("it panicked".into()).into())));
        self.running.push(Runner { engine, started, outcome: outcome.boxed() });
    }

    /// A solver has said that the sequent is valid: from here on, a proof is all that is missing.
    fn turn_to_proving(&mut self, others_go_on: bool) {
        if !others_go_on {
            self.waiting.clear();
            self.stop(&Stop::Cancelled, |engine| !engine.proves());
        }
        self.waiting.retain(|(engine, _)| !engine.proves());
        for engine in self.racer.engines.all().iter().filter(|engine| engine.proves()) {
            let unlimited = engine.schedule.is_some_and(|schedule| schedule.share >= 1.0);
            if unlimited && self.running.iter().any(|runner| Arc::ptr_eq(&runner.engine, engine)) {
                continue;
            }
            // It gets all the time that is left, and its earlier attempt is of no more interest.
            self.running.retain(|runner| !Arc::ptr_eq(&runner.engine, engine));
            self.reports
                .retain(|report| report.outcome.is_ok() || !Arc::ptr_eq(&report.engine, engine));
            self.start(engine.clone(), 1.0);
        }
    }

    fn stop(&mut self, cause: &Stop, chosen: impl Fn(&Engine) -> bool) {
        for mut runner in self.running.extract_if(.., |runner| chosen(&runner.engine)) {
            // One that has just ended keeps its own outcome, which may be a countermodel.
            let outcome = (&mut runner.outcome).now_or_never();
            self.reports.push(runner.report(outcome.unwrap_or_else(|| Err(cause.clone().into()))));
        }
    }
}

impl Runner {
    fn report(self, outcome: Result<Evidence, Failure>) -> Report {
        Report { engine: self.engine, outcome, elapsed: self.started.elapsed() }
    }
}
