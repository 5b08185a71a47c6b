//! When to send a call again. Every call can safely be repeated, since the daemon keeps no state.

use std::error::Error;
use std::time::{Duration, Instant};

use tonic::{Code, Status};
use tonic_types::StatusExt;

/// The pauses after a lost connection. A balancer needs a moment to notice a dead replica, and a
/// daemon to restart.
const RECONNECTION_PAUSES_MS: [u64; 8] = [10, 50, 100, 250, 500, 1000, 1000, 1000];

/// The failures of one call.
pub(crate) struct Retries {
    patience: Duration,
    first_failure: Option<Instant>,
    lost_connections: usize,
}

impl Retries {
    pub fn new(patience: Duration) -> Self {
        Self { patience, first_failure: None, lost_connections: 0 }
    }

    /// How long to wait after `failure`. `None` means that it is final.
    pub fn pause_after(&mut self, failure: &Status) -> Option<Duration> {
        let least = if is_lost_connection(failure) {
            self.lost_connections += 1;
            Duration::from_millis(*RECONNECTION_PAUSES_MS.get(self.lost_connections - 1)?)
        } else {
            failure.get_details_retry_info()?.retry_delay?
        };
        // Spread out, so that those who were turned away together do not come back together.
        let pause = least.saturating_add((least / 2).mul_f64(fastrand::f64()));
        let waited = self.first_failure.get_or_insert_with(Instant::now).elapsed();
        (waited.saturating_add(pause) < self.patience).then_some(pause)
    }
}

/// Whether `failure` comes from the transport or a balancer. The daemon sends none of these codes.
pub(crate) fn is_lost_connection(failure: &Status) -> bool {
    failure.source().is_some()
        || matches!(failure.code(), Code::Unavailable | Code::Unknown | Code::Cancelled)
}

#[cfg(test)]
mod tests {
    use tonic_types::ErrorDetails;

    use super::*;

    #[test]
    fn only_passing_failures_are_retried_and_not_for_ever() {
        let second = Duration::from_secs(1);
        let details = ErrorDetails::with_retry_info(Some(second));
        let busy = Status::with_error_details(Code::ResourceExhausted, "", details);
        let mut retries = Retries::new(3600 * second);
        assert!((second..2 * second).contains(&retries.pause_after(&busy).unwrap()));
        assert_eq!(Retries::new(second).pause_after(&busy), None);
        for code in [Code::InvalidArgument, Code::Internal, Code::Unauthenticated] {
            assert_eq!(retries.pause_after(&Status::new(code, "")), None);
        }
        let pauses = std::iter::from_fn(|| retries.pause_after(&Status::unavailable("")));
        assert_eq!(pauses.count(), RECONNECTION_PAUSES_MS.len());
    }
}
