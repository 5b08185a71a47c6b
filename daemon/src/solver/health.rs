//! When to stop starting a solver that keeps failing, and when to try it again.

use std::time::{Duration, Instant};

/// One or two crashes may be the fault of a query, or of the machine.
const TOLERATED_FAILURES: u32 = 3;
const FIRST_REST: Duration = Duration::from_millis(500);
const LONGEST_REST: Duration = Duration::from_secs(60);

/// The failures of a solver since it last worked.
#[derive(Debug, Default)]
pub struct Health {
    failures: u32,
    rest: Option<(Instant, String)>,
}

impl Health {
    pub fn succeeded(&mut self) {
        *self = Self::default();
    }

    /// Whether its last use went well.
    pub fn is_sound(&self) -> bool {
        self.failures == 0
    }

    /// Counts a failure, and returns the length of the rest that it starts, if any.
    pub fn failed(&mut self, cause: &str, now: Instant) -> Option<Duration> {
        self.failures = self.failures.saturating_add(1);
        let doublings = self.failures.checked_sub(TOLERATED_FAILURES + 1)?;
        let rest = FIRST_REST.saturating_mul(2_u32.saturating_pow(doublings)).min(LONGEST_REST);
        self.rest = Some((now + rest, cause.into()));
        Some(rest)
    }

    /// Why the solver is set aside at the moment.
    pub fn objection(&self, now: Instant) -> Option<&str> {
        self.rest.as_ref().filter(|(until, _)| now < *until).map(|(_, cause)| cause.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rests_grow_to_a_limit_and_end_with_a_success() {
        let (mut health, now) = (Health::default(), Instant::now());
        let rests: Vec<_> = (0..99).map(|_| health.failed("it died", now)).collect();
        assert_eq!(rests[2..5], [None, Some(FIRST_REST), Some(2 * FIRST_REST)]);
        assert_eq!(rests[98], Some(LONGEST_REST));
        assert_eq!(health.objection(now), Some("it died"));
        assert_eq!(health.objection(now + LONGEST_REST), None);
        health.succeeded();
        assert_eq!(health.objection(now), None);
    }
}
