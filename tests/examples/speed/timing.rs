//! Times of one kind of work on each exercise, over several rounds.

use std::time::{Duration, Instant};

use sequent_tests::api::Verdict;

use crate::Exercise;

/// Work this slow is far from any median, so it is not repeated.
const SLOW: Duration = Duration::from_millis(100);

/// What one call gave.
#[derive(Clone, Copy)]
pub struct Trial {
    pub verdict: Verdict,
    pub checked: bool,
    /// Its time, if that is less than the whole call.
    pub time: Option<Duration>,
}

impl Trial {
    pub const NOTHING: Self = Self { verdict: Verdict::Unspecified, checked: false, time: None };

    /// A call for a hint or a proof, for which a bare `valid` is no answer.
    pub fn of(verdict: Verdict, delivered: bool) -> Self {
        let is_bare = verdict == Verdict::Valid && !delivered;
        Self { verdict: if is_bare { Verdict::Unknown } else { verdict }, ..Self::NOTHING }
    }
}

/// One entry for each exercise.
#[derive(Default)]
pub struct Series(Vec<Entry>);

struct Entry {
    stated: Verdict,
    trials: Vec<(Trial, Duration)>,
}

impl Series {
    /// Adds a round.
    pub async fn extend(
        &mut self,
        exercises: &[&Exercise],
        work: impl AsyncFn(&Exercise) -> anyhow::Result<Trial>,
    ) -> anyhow::Result<()> {
        let new = exercises.iter().skip(self.0.len());
        self.0.extend(new.map(|exercise| Entry { stated: exercise.stated, trials: Vec::new() }));
        for (entry, exercise) in self.0.iter_mut().zip(exercises) {
            if entry.trials.first().is_none_or(|(_, time)| *time < SLOW) {
                let started = Instant::now();
                let trial = work(exercise).await?;
                entry.trials.push((trial, trial.time.unwrap_or(started.elapsed())));
            }
        }
        Ok(())
    }

    /// The median time of each exercise.
    pub fn times(&self) -> Times {
        self.times_where(|_| true)
    }

    pub fn times_where(&self, chosen: impl Fn(Verdict) -> bool) -> Times {
        self.0.iter().filter(|entry| chosen(entry.stated)).map(Entry::median).collect()
    }

    /// Those of its `exercises` that got the right verdict every time, in a median under `longest`.
    pub fn decided_within<'a>(
        &self,
        longest: Duration,
        exercises: &[&'a Exercise],
    ) -> impl Iterator<Item = &'a Exercise> {
        let chosen = move |entry: &Entry| entry.is_decided() && entry.median() < longest;
        self.0.iter().zip(exercises).filter(move |(entry, _)| chosen(entry)).map(|(_, &it)| it)
    }

    /// The percentage of decided exercises that had checked evidence every time.
    pub fn checked(&self) -> f64 {
        let decided = || self.0.iter().filter(|entry| entry.is_decided());
        let checked = decided().filter(|entry| entry.trials.iter().all(|(trial, _)| trial.checked));
        100.0 * checked.count() as f64 / decided().count() as f64
    }

    pub fn wrong(&self) -> usize {
        let is_wrong = |entry: &&Entry| {
            let verdicts = entry.trials.iter().map(|(trial, _)| trial.verdict);
            let mut claims =
                verdicts.filter(|verdict| matches!(verdict, Verdict::Valid | Verdict::Invalid));
            claims.any(|claim| claim != entry.stated)
        };
        self.0.iter().filter(is_wrong).count()
    }

    pub fn print(&self, name: &str) {
        let times = self.times();
        print!("{name:<22}{:>12.1?}{:>12.1?}", times.median(), times.p99());
        match self.0.iter().filter(|entry| entry.is_decided()).count() {
            0 if self.wrong() == 0 => println!(),
            decided => println!("{:>12}{:>7}", format!("{decided}/{}", self.0.len()), self.wrong()),
        }
    }
}

impl Entry {
    fn median(&self) -> Duration {
        Times::from_iter(self.trials.iter().map(|trial| trial.1)).median()
    }

    fn is_decided(&self) -> bool {
        self.trials.iter().all(|(trial, _)| trial.verdict == self.stated)
    }
}

/// Times in order.
#[derive(Clone)]
pub struct Times(Vec<Duration>);

impl FromIterator<Duration> for Times {
    fn from_iter<I: IntoIterator<Item = Duration>>(times: I) -> Self {
        let mut times = Vec::from_iter(times);
        times.sort();
        Self(times)
    }
}

impl Times {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn median(&self) -> Duration {
        self.percentile(50)
    }

    pub fn p99(&self) -> Duration {
        self.percentile(99)
    }

    fn percentile(&self, percent: usize) -> Duration {
        self.0.get(self.0.len() * percent / 100).copied().unwrap_or_default()
    }
}
