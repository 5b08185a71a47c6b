//! Decisions that are known already, or on their way.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, WeakShared};
use sequent_core::budget::Stop;

use crate::admission::Denial;
use crate::engine::{Evidence, Failure};
use crate::race::{Decision, Goal, Report};

/// A lack of an answer may be the fault of a busy moment, so it is soon forgotten.
const LIFE_OF_AN_UNKNOWN: Duration = Duration::from_secs(30);

type Answer = Result<Arc<Decision>, Denial>;
type Flight = WeakShared<BoxFuture<'static, Answer>>;

/// What a decision depends on, apart from time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    /// The canonical text, which unlike a `Sequent` tells bound names apart.
    pub sequent: Arc<str>,
    pub goal: Goal,
}

#[derive(Clone)]
struct Entry {
    decision: Arc<Decision>,
    /// For a decision that fell short of its goal: the time that it had, and when to forget it.
    falls_short: Option<(Duration, Instant)>,
}

/// A cache of bounded size.
pub struct Cache {
    known: moka::sync::Cache<Key, Entry>,
    in_flight: Arc<Mutex<HashMap<(Key, Duration), Flight>>>,
}

impl Cache {
    pub fn new(megabytes: u32) -> Self {
        let known = moka::sync::Cache::builder()
            .max_capacity(u64::from(megabytes) << 20)
            .weigher(weigh)
            .build();
        Self { known, in_flight: Arc::default() }
    }

    /// An earlier decision that is as good as a new one with `timeout` would be.
    pub fn get(&self, key: &Key, timeout: Duration) -> Option<Arc<Decision>> {
        let Entry { decision, falls_short } = self.known.get(key)?;
        falls_short
            .is_none_or(|(had, until)| timeout <= had && Instant::now() < until)
            .then_some(decision)
    }

    /// Awaits `race` and keeps its decision, or joins an identical race that is under way.
    /// A race is dropped when the last caller that waits for it has gone.
    pub async fn compute(
        &self,
        key: Key,
        timeout: Duration,
        race: impl Future<Output = Result<Decision, Denial>> + Send + 'static,
    ) -> Answer {
        let name = (key, timeout);
        let flight = {
            let mut in_flight = self.in_flight.lock().unwrap_or_else(PoisonError::into_inner);
            in_flight.get(&name).and_then(Flight::upgrade).unwrap_or_else(|| {
                in_flight.retain(|_, flight| flight.upgrade().is_some());
                let (known, key) = (self.known.clone(), name.0.clone());
                let flight = race
                    .map(move |decision| Ok(keep(&known, key, timeout, decision?)))
                    .boxed()
                    .shared();
                in_flight.extend(flight.downgrade().map(|weak| (name, weak)));
                flight
            })
        };
        flight.await
    }
}

fn keep(
    known: &moka::sync::Cache<Key, Entry>,
    key: Key,
    timeout: Duration,
    decision: Decision,
) -> Arc<Decision> {
    let decision = Arc::new(decision);
    let failures = || decision.reports.iter().filter_map(|report| report.outcome.as_ref().err());
    let complete = match decision.evidence() {
        Some(_) if key.goal.cross_check => !decision.reports.iter().any(Report::timed_out),
        // It may only have met a busy moment.
        Some(Evidence::Finite(found)) => found.is_smallest() || key.goal.no_shrink,
        Some(evidence) => evidence.meets(key.goal.wanted),
        None => false,
    };
    let mishap = decision.reports.is_empty()
        || failures().any(|failure| {
            matches!(failure, Failure::Unavailable(_) | Failure::Stopped(Stop::Crashed(_)))
        });
    if complete || !mishap {
        let falls_short = (!complete).then(|| (timeout, Instant::now() + LIFE_OF_AN_UNKNOWN));
        known.insert(key, Entry { decision: decision.clone(), falls_short });
    }
    decision
}

/// The bytes of an entry, estimated from above.
fn weigh(key: &Key, entry: &Entry) -> u32 {
    let evidence = |evidence: &Evidence| match evidence {
        Evidence::Proof(proof) => 40 * key.sequent.len() + 256 * proof.nodes().len(),
        Evidence::Finite(countermodel) => {
            let structure = countermodel.structure();
            let symbols =
                structure.signature().relations().iter().chain(structure.signature().functions());
            symbols.map(|symbol| 160 + 8 * structure.size().pow(symbol.arity as u32)).sum()
        }
        _ => 4 * key.sequent.len(),
    };
    let reports = entry
        .decision
        .reports
        .iter()
        .map(|report| 400 + report.outcome.as_ref().map_or(0, evidence));
    (400 + key.sequent.len() + reports.sum::<usize>()).try_into().unwrap_or(u32::MAX)
}
