//! Who may use the cores now. Work moves through three lanes as it ages, and each lane has its own
//! places, so that long work never keeps quick work waiting.

use std::pin::pin;
use std::time::{Duration, Instant};

use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{timeout, timeout_at};

use crate::config::LimitsConfig;

const QUEUE_LENGTH: usize = 1024;
const RETRY_DELAY: Duration = Duration::from_millis(500);

/// Work of a certain age.
#[derive(Clone, Copy, Debug)]
pub enum Lane {
    /// In-process work in its first milliseconds.
    Instant,
    /// Work, with solvers, that has not yet kept anybody waiting.
    Short,
    /// All the rest.
    Long,
}

impl Lane {
    /// How long work may stay here, and where it goes then.
    fn limit(self) -> Option<(Duration, Lane)> {
        match self {
            Self::Instant => Some((Duration::from_millis(5), Self::Short)),
            Self::Short => Some((Duration::from_millis(40), Self::Long)),
            Self::Long => None,
        }
    }
}

/// What admission knows of a call.
#[derive(Clone, Debug)]
pub struct Ticket {
    pub deadline: Instant,
}

/// Why work was not done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Denial {
    /// The queue is full.
    Overloaded { retry_after: Duration },
    /// The deadline passed in the queue.
    Expired,
}

/// The places and the queue.
#[derive(Debug)]
pub struct Admission {
    lanes: [Semaphore; 3],
    queue: Semaphore,
}

impl Admission {
    pub fn new(limits: &LimitsConfig) -> Self {
        let lanes = std::array::from_fn(|_| Semaphore::new(limits.cores.get().into()));
        Self { lanes, queue: Semaphore::new(QUEUE_LENGTH) }
    }

    /// Runs `work` when it has a place in `lane`. If it outgrows that lane while the next is
    /// full, it is dropped, and started afresh when its turn comes there.
    pub async fn run<F: Future>(
        &self,
        ticket: &Ticket,
        mut lane: Lane,
        work: impl Fn() -> F,
    ) -> Result<F::Output, Denial> {
        loop {
            let mut _place = self.enter(ticket, lane).await?;
            let mut attempt = pin!(work());
            loop {
                let Some((stay, next)) =
                    lane.limit().filter(|(stay, _)| Instant::now() + *stay < ticket.deadline)
                else {
                    return Ok(attempt.await);
                };
                if let Ok(result) = timeout(stay, &mut attempt).await {
                    return Ok(result);
                }
                lane = next;
                let Ok(place) = self.lanes[lane as usize].try_acquire() else { break };
                _place = place;
            }
        }
    }

    async fn enter(&self, ticket: &Ticket, lane: Lane) -> Result<SemaphorePermit<'_>, Denial> {
        let places = &self.lanes[lane as usize];
        if let Ok(place) = places.try_acquire() {
            return Ok(place);
        }
        let _waiting = self
            .queue
            .try_acquire()
            .map_err(|_| Denial::Overloaded { retry_after: RETRY_DELAY })?;
        let place = timeout_at(ticket.deadline.into(), places.acquire()).await;
        place.ok().and_then(Result::ok).ok_or(Denial::Expired)
    }
}
