//! The configuration file.

use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, anyhow, ensure};
use serde::Deserialize;

use crate::access::{Grant, Network};
use crate::logging::LogFormat;
use crate::server::Origin;
use crate::solver::{self, Installation, Reuse};

const LEAST_SOLVER_MEMORY_MB: u32 = 64;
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
    pub access: AccessConfig,
    pub tls: TlsConfig,
    pub log: LogConfig,
}

/// The section `[access]`.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AccessConfig {
    /// The file of tokens.
    pub tokens: Option<PathBuf>,
    /// Whether callers without a token are served, on any address and beside any tokens.
    pub open: bool,
    /// What those callers may do.
    pub guests: Grant,
    pub origins: Vec<Origin>,
    /// The peers whose `X-Forwarded-For` is believed.
    pub proxies: Vec<Network>,
}

/// The section `[tls]`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TlsConfig {
    pub certificate: Option<PathBuf>,
    pub key: Option<PathBuf>,
}

/// The section `[log]`.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LogConfig {
    pub level: String,
    pub format: LogFormat,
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
    /// The calls that may wait in each lane.
    pub queue: u16,
    pub connections: NonZero<u32>,
    /// How long a connection may be without a call, and a request may take to arrive.
    #[serde(with = "humantime_serde")]
    pub idle_timeout: Duration,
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
            access: AccessConfig::default(),
            tls: TlsConfig::default(),
            log: LogConfig::default(),
        }
    }
}

impl Default for AccessConfig {
    fn default() -> Self {
        let (origins, proxies) = Default::default();
        Self { tokens: None, open: false, guests: Grant::EVERYTHING, origins, proxies }
    }
}

impl Default for LogConfig {
    fn default() -> Self {
        Self { level: "info".into(), format: LogFormat::Text }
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
            queue: 1024,
            connections: const { NonZero::new(4096).unwrap() },
            idle_timeout: Duration::from_secs(30),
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
        let mut config = Self::parse(&text).with_context(|| format!("in {}", path.display()))?;
        config.anchor_paths(std::path::absolute(path)?.parent().unwrap_or(path));
        Ok(config)
    }

    /// For the daemon of one `sequent` command: the user's engines and limits, and nothing that
    /// could keep that command out.
    pub fn private(loaded: anyhow::Result<Self>) -> anyhow::Result<Self> {
        let Self { solver_dir, solvers, engines, limits, .. } = loaded.or_else(|error| {
            eprintln!("sequentd: going on without the configuration: {error:#}");
            Self::load(None)
        })?;
        let log = LogConfig { level: "error".into(), ..LogConfig::default() };
        Ok(Self { solver_dir, solvers, engines, limits, log, ..Self::default() })
    }

    /// Whether other machines can reach the address.
    pub fn is_public(&self) -> bool {
        !self.listen.ip().to_canonical().is_loopback()
    }

    /// Refuses to serve the whole network by oversight.
    pub fn check_exposure(&self) -> anyhow::Result<()> {
        ensure!(
            !self.is_public() || self.access.tokens.is_some() || self.access.open,
            "other machines can reach {}: require tokens (--tokens or access.tokens), or serve \
             everybody on purpose (--open or access.open)",
            self.listen
        );
        Ok(())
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

    /// Makes relative paths start at `folder`, wherever the daemon is started.
    fn anchor_paths(&mut self, folder: &Path) {
        let Self { solver_dir, solvers, access, tls, .. } = self;
        let optional = [solver_dir, &mut access.tokens, &mut tls.certificate, &mut tls.key];
        for path in optional.into_iter().flatten().chain(solvers.values_mut()) {
            *path = anchored(path, folder);
        }
        let programs = self.engines.values_mut().filter_map(|engine| engine.solver.as_mut());
        for program in programs.filter(|program| program.contains('/')) {
            *program = anchored(Path::new(program), folder).to_string_lossy().into();
        }
    }

    fn validate(&self) -> anyhow::Result<()> {
        check_timeout("limits.default_timeout", self.limits.default_timeout)?;
        check_timeout("limits.max_timeout", self.limits.max_timeout)?;
        check_timeout("limits.idle_timeout", self.limits.idle_timeout)?;
        self.access.guests.validate().map_err(|error| anyhow!("access.guests.{error}"))?;
        crate::logging::filter(&self.log.level)?;
        ensure!(
            self.limits.solver_memory_mb.get() >= LEAST_SOLVER_MEMORY_MB,
            "limits.solver_memory_mb must be at least {LEAST_SOLVER_MEMORY_MB}, or no solver can load"
        );
        for name in self.solvers.keys() {
            let is_used = self.engines.values().any(|engine| engine.solver.as_ref() == Some(name));
            ensure!(
                is_used || solver::known(name).is_some(),
                "solvers.{name} is the solver of no engine"
            );
        }
        for (name, engine) in &self.engines {
            check_name("engines", name)?;
            ensure!(
                engine.share > 0.0 && engine.share <= 1.0,
                "engines.{name}.share must be above 0 and at most 1"
            );
        }
        Ok(())
    }
}

fn anchored(path: &Path, folder: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => folder.join(path),
    }
}

pub fn check_timeout(key: &str, timeout: Duration) -> anyhow::Result<()> {
    let sensible = Duration::from_millis(1)..=Duration::from_secs(3600);
    ensure!(sensible.contains(&timeout), "{key} must be between 1ms and 1h");
    Ok(())
}

/// Names stand in logs and metrics, so they are plain.
pub fn check_name(section: &str, name: &str) -> anyhow::Result<()> {
    let plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    ensure!(
        !name.is_empty() && name.chars().all(plain),
        "{section}.{name:?}: a name holds letters, digits and -_. only"
    );
    Ok(())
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
    fn a_path_starts_at_the_file_or_at_home() {
        let [near, home] = ["a", "~/a"].map(|path| anchored(path.as_ref(), "/etc".as_ref()));
        assert_eq!((near, home), ("/etc/a".into(), std::env::home_dir().unwrap().join("a")));
    }

    #[test]
    fn mistakes_are_named() {
        for (text, words) in [
            ("\nlisten_on = 1", &["line 2", "listen_on"][..]),
            ("[limits]\nmax_timeout = \"soon\"", &["line 2", "duration"]),
            ("[limits]\nmax_timeout = \"0s\"", &["limits.max_timeout"]),
            ("[limits]\nsolver_memory_mb = 1", &["limits.solver_memory_mb"]),
            ("[solvers]\nz4 = '/bin/true'", &["solvers.z4", "no engine"]),
            ("[engines.z3]\nshare = 2.0", &["engines.z3.share"]),
            ("[access]\norigins = ['example.edu']", &["line 2", "an origin"]),
            ("[access]\norigins = ['https://example.edu/logic']", &["line 2", "an origin"]),
            ("[access]\nproxies = ['balancer']", &["line 2", "10.0.0.0/8"]),
            ("[access.guests]\nhelp = 'all'", &["line 2", "lights"]),
            ("[log]\nlevel = 'verbose'", &["log.level", "debug"]),
        ] {
            let error = format!("{:#}", Config::parse(text).unwrap_err());
            assert!(words.iter().all(|word| error.contains(word)), "{error}");
        }
    }
}
