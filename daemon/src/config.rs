//! The configuration file.

use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, ensure};
use serde::Deserialize;

use crate::solver::{self, Installation, Reuse};

const DEFAULT_ENGINES: &str = include_str!("engine/default.toml");

/// Everything that an operator can set.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub listen: SocketAddr,
    /// The folder of fetched solvers, if not the user's own.
    pub solver_dir: Option<PathBuf>,
    /// The files of solvers, by name.
    pub solvers: BTreeMap<String, PathBuf>,
    pub engines: BTreeMap<String, EngineConfig>,
    pub limits: LimitsConfig,
}

/// The section `[limits]`.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LimitsConfig {
    #[serde(with = "humantime_serde")]
    pub default_timeout: Duration,
    #[serde(with = "humantime_serde")]
    pub max_timeout: Duration,
    /// The cores to keep busy.
    pub cores: NonZero<u16>,
    pub solver_memory_mb: NonZero<u32>,
    pub cache_mb: u32,
}

/// A section `[engines.NAME]`.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct EngineConfig {
    /// A known solver, or the name or path of any program. Built-in engines have none.
    pub solver: Option<String>,
    /// What the solver reads, if that is not known.
    language: Option<Language>,
    pub args: Vec<String>,
    /// Sent as `(set-option :NAME VALUE)`.
    pub options: BTreeMap<String, toml::Value>,
    pub reuse: Reuse,
    /// Whether it takes part when a request names no engines.
    pub in_default_race: bool,
    /// How long it waits in the default race, while others still run.
    #[serde(with = "humantime_serde")]
    pub delay: Duration,
    /// The part of the timeout for which it runs in the default race.
    pub share: f64,
}

/// What a solver reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Smtlib,
    Tptp,
}

impl EngineConfig {
    pub fn language(&self) -> Language {
        let reads_tptp = self.solver.as_deref().is_some_and(solver::reads_tptp);
        self.language.unwrap_or(if reads_tptp { Language::Tptp } else { Language::Smtlib })
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            listen: (Ipv4Addr::LOCALHOST, 7070).into(),
            solver_dir: None,
            solvers: BTreeMap::new(),
            engines: BTreeMap::new(),
            limits: LimitsConfig::default(),
        }
    }
}

impl Default for LimitsConfig {
    fn default() -> Self {
        let cores =
            std::thread::available_parallelism().ok().and_then(|cores| cores.try_into().ok());
        Self {
            default_timeout: Duration::from_secs(5),
            max_timeout: Duration::from_secs(60),
            cores: cores.unwrap_or(NonZero::<u16>::MIN),
            solver_memory_mb: const { NonZero::new(1024).unwrap() },
            cache_mb: 16,
        }
    }
}

impl Default for EngineConfig {
    fn default() -> Self {
        Self {
            solver: None,
            language: None,
            args: Vec::new(),
            options: BTreeMap::new(),
            reuse: Reuse::default(),
            in_default_race: true,
            delay: Duration::ZERO,
            share: 1.0,
        }
    }
}

impl Config {
    /// The defaults, with the file at `path` over them.
    pub fn load(path: Option<&Path>) -> anyhow::Result<Self> {
        let Some(path) = path else { return Self::parse("") };
        let text = std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        Self::parse(&text).with_context(|| format!("in {}", path.display()))
    }

    /// Where this configuration looks for solvers.
    pub fn installation(&self) -> Installation {
        Installation::new(self.solvers.clone(), self.solver_dir.clone())
    }

    fn parse(text: &str) -> anyhow::Result<Self> {
        // Read by itself first, since an error in the merged table has no line.
        toml::from_str::<Self>(text)?;
        let mut table = DEFAULT_ENGINES.parse()?;
        merge(&mut table, text.parse()?);
        let config: Self = table.try_into()?;
        config.validate()?;
        Ok(config)
    }

    fn validate(&self) -> anyhow::Result<()> {
        let LimitsConfig { default_timeout, max_timeout, .. } = self.limits;
        for (key, timeout) in [("default_timeout", default_timeout), ("max_timeout", max_timeout)] {
            let sensible = Duration::from_millis(1)..=Duration::from_secs(3600);
            ensure!(sensible.contains(&timeout), "limits.{key} must be between 1ms and 1h");
        }
        for (name, engine) in &self.engines {
            let plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
            ensure!(
                name.chars().all(plain),
                "engines.{name:?}: a name holds letters, digits and -_. only"
            );
            ensure!(
                engine.share > 0.0 && engine.share <= 1.0,
                "engines.{name}.share must be above 0 and at most 1"
            );
        }
        Ok(())
    }
}

fn merge(base: &mut toml::Table, changes: toml::Table) {
    for (key, change) in changes {
        match (base.get_mut(&key), change) {
            (Some(toml::Value::Table(base)), toml::Value::Table(changes)) => merge(base, changes),
            (_, change) => drop(base.insert(key, change)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_section_overrides_an_engine_by_key() {
        let config = Config::parse("[engines.cvc5]\nin_default_race = false").unwrap();
        let cvc5 = &config.engines["cvc5"];
        assert_eq!((cvc5.solver.as_deref(), cvc5.in_default_race), (Some("cvc5"), false));
        assert!(config.engines["z3"].in_default_race);
    }

    #[test]
    fn mistakes_are_named() {
        for (text, words) in [
            ("\nlisten_on = 1", &["line 2", "listen_on"][..]),
            ("[limits]\nmax_timeout = \"soon\"", &["line 2", "duration"]),
            ("[limits]\nmax_timeout = \"0s\"", &["limits.max_timeout"]),
            ("[engines.z3]\nshare = 2.0", &["engines.z3.share"]),
        ] {
            let error = format!("{:#}", Config::parse(text).unwrap_err());
            assert!(words.iter().all(|word| error.contains(word)), "{error}");
        }
    }
}
