//! What all calls share.

use std::sync::Arc;

use crate::admission::Admission;
use crate::bench::Testbed;
use crate::cache::Cache;
use crate::config::{Config, LimitsConfig};
use crate::engine::Engines;
use crate::race::Racer;
use crate::threads::Threads;

/// The parts of a running daemon. No answer depends on their state.
pub struct Daemon {
    pub limits: LimitsConfig,
    pub racer: Racer,
    pub cache: Cache,
    pub testbed: Testbed,
}

impl Daemon {
    pub fn new(config: &Config, threads: Threads) -> anyhow::Result<Arc<Self>> {
        let limits = config.limits.clone();
        let engines = Arc::new(Engines::new(config, None)?);
        let testbed = Testbed::new(config, &threads);
        let racer = Racer { engines, threads, admission: Arc::new(Admission::new(&limits)) };
        Ok(Arc::new(Self { cache: Cache::new(limits.cache_mb), limits, racer, testbed }))
    }
}
