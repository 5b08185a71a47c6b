//! Settings that follow their files without a restart.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use anyhow::Context;
use itertools::Itertools;

/// A value made from the texts of some files.
pub struct Watched<T> {
    paths: Vec<PathBuf>,
    parse: fn(&[String]) -> anyhow::Result<T>,
    value: RwLock<Arc<T>>,
    latest: Mutex<Attempt>,
}

struct Attempt {
    /// Compared whole, since times of change miss a file that is swapped through a link.
    texts: Option<Vec<String>>,
    succeeded: bool,
}

impl<T> Watched<T> {
    pub fn new(
        paths: Vec<PathBuf>,
        parse: fn(&[String]) -> anyhow::Result<T>,
    ) -> anyhow::Result<Self> {
        let texts = read(&paths)?;
        let value = parse(&texts).with_context(|| format!("in {}", list(&paths)))?;
        let latest = Mutex::new(Attempt { texts: Some(texts), succeeded: true });
        Ok(Self { paths, parse, value: RwLock::new(Arc::new(value)), latest })
    }

    pub fn get(&self) -> Arc<T> {
        self.value.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Whether the value is older than its files, because they are faulty.
    pub fn is_stale(&self) -> bool {
        !self.latest.lock().unwrap_or_else(PoisonError::into_inner).succeeded
    }

    /// Reads the files, and says whether there is a new value. A fault keeps the old one, and is
    /// logged once.
    pub fn refresh(&self) -> bool {
        let texts = read(&self.paths);
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if texts.as_ref().ok() == latest.texts.as_ref() {
            return false;
        }
        latest.texts = texts.as_ref().ok().cloned();
        let (value, files) = (texts.and_then(|texts| (self.parse)(&texts)), list(&self.paths));
        latest.succeeded = value.is_ok();
        match value {
            Ok(value) => {
                *self.value.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(value);
                tracing::info!(files, "reloaded");
            }
            Err(error) => {
                tracing::error!(files, error = format!("{error:#}"), "keeping the old contents");
            }
        }
        latest.succeeded
    }
}

fn read(paths: &[PathBuf]) -> anyhow::Result<Vec<String>> {
    let read = |path: &PathBuf| {
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
    };
    paths.iter().map(read).collect()
}

fn list(paths: &[PathBuf]) -> String {
    paths.iter().map(|path| path.display()).join(" and ")
}
