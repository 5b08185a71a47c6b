//! What the holders of a token, or callers without one, are allowed.

use std::num::NonZero;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::Deserialize;

use super::ClientKey;
use super::rate::RateLimit;

/// How much help a caller gets. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum HelpLevel {
    /// Rule checking only
    Rules,
    /// Also verdicts
    Lights,
    /// Also hints and countermodels
    Hints,
    /// Everything
    Proofs,
}

impl HelpLevel {
    pub fn name(self) -> &'static str {
        ["rules", "lights", "hints", "proofs"][self as usize]
    }
}

/// The terms of a token. The help level has no default, so that none is given by mistake.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grant {
    pub help: HelpLevel,
    /// Calls a second, or 0 for no limit.
    #[serde(default)]
    pub rate: u32,
    /// Lowers `limits.max_timeout`.
    #[serde(default, with = "humantime_serde")]
    pub max_timeout: Option<Duration>,
}

impl Grant {
    pub const EVERYTHING: Self = Self { help: HelpLevel::Proofs, rate: 0, max_timeout: None };

    /// The error names the key at fault, but not its section.
    pub fn validate(&self) -> anyhow::Result<()> {
        self.max_timeout.map_or(Ok(()), |time| crate::config::check_timeout("max_timeout", time))
    }
}

/// A grant, with the use that is made of it.
#[derive(Debug)]
pub struct Account {
    /// The name of the token. Guests have none.
    pub name: String,
    pub grant: Grant,
    limit: Option<Mutex<RateLimit>>,
}

impl Account {
    pub fn new(name: String, grant: Grant) -> Arc<Self> {
        let limit = NonZero::new(grant.rate).map(|rate| RateLimit::new(rate, Instant::now()));
        Arc::new(Self { name, grant, limit: limit.map(Mutex::new) })
    }

    /// Counts a call, or says how long to wait.
    pub(super) fn charge(&self, client: ClientKey, now: Instant) -> Result<(), Duration> {
        let Some(limit) = &self.limit else { return Ok(()) };
        limit.lock().unwrap_or_else(PoisonError::into_inner).charge(client, now)
    }
}
