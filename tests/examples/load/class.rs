//! The students and the hogs, and what they got.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use futures_util::future::join_all;
use sequent_client::api::{CheckRequest, CheckResponse, Verdict};
use sequent_client::{Client, ClientBuilder, Error};
use sequent_tests::sheet::Exercise;
use tokio::time::{Instant, sleep, sleep_until};

/// That Robbins algebras are Boolean: true, but it keeps every engine busy for as long as it may.
const ROBBINS: &str = "∀x ∀y j(x, y) = j(y, x), ∀x ∀y ∀z j(j(x, y), z) = j(x, j(y, z)), \
                       ∀x ∀y n(j(n(j(x, y)), n(j(x, n(y))))) = x \
                       ⊢ j(n(j(n(a), b)), n(j(n(a), n(b)))) = a";
const HOG_TIMEOUTS_MS: [u32; 4] = [5000, 1000, 2000, 200];
const SOLVERS: [&str; 3] = ["z3", "cvc5", "yices"];

pub struct Class {
    pub exercises: Vec<Exercise>,
    pub students: u32,
    pub hogs: usize,
    pub duration: Duration,
    /// Whether every tenth call passes over the built-in engines, which would leave the solvers
    /// little to do.
    pub solvers_by_name: bool,
}

/// Errors and wrong verdicts count for hogs too, and the rest for students only.
#[derive(Default)]
pub struct Tally {
    pub errors: BTreeMap<String, usize>,
    pub wrong: usize,
    decided: usize,
    hog_calls: usize,
    /// Sorted.
    latencies: Vec<Duration>,
}

impl Class {
    /// Gives everybody a connection of their own, and lets them work for the whole duration.
    pub async fn attend(&self, server: ClientBuilder) -> anyhow::Result<Tally> {
        let mut clients = Vec::new();
        for _ in 0..self.students as usize + self.hogs {
            clients.push(server.clone().connect().await?);
        }
        let (hogs, students) = clients.split_at(self.hogs);
        let start = Instant::now();
        let hogs = hogs.iter().zip(HOG_TIMEOUTS_MS.into_iter().cycle());
        let hogs = hogs.map(|(client, timeout_ms)| hog(client, timeout_ms, start + self.duration));
        let (hogs, calls) = tokio::join!(join_all(hogs), self.study(students, start));

        let mut tally = Tally::default();
        for answer in hogs.into_iter().flatten() {
            tally.judge(answer, Verdict::Valid);
            tally.hog_calls += 1;
        }
        for call in calls {
            let (answer, expected, latency) = call.await?;
            tally.decided += usize::from(tally.judge(answer, expected));
            tally.latencies.push(latency);
        }
        tally.latencies.sort();
        Ok(tally)
    }

    /// Sends on schedule, whether or not earlier calls have returned, so that a stall cannot hide.
    async fn study(
        &self,
        students: &[Client],
        start: Instant,
    ) -> Vec<tokio::task::JoinHandle<(Answer, Verdict, Duration)>> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut calls = Vec::new();
        for number in 0..self.students * self.duration.as_secs() as u32 {
            sleep_until(start + Duration::from_secs(number.into()) / self.students).await;
            let client = students[number as usize % students.len()].clone();
            let Exercise { text, verdict } = &self.exercises[random.usize(..self.exercises.len())];
            let mut request =
                CheckRequest { text: text.clone(), no_cache: true, ..Default::default() };
            if self.solvers_by_name && number % 10 == 0 {
                request.engines = SOLVERS.map(String::from).into();
            }
            let (expected, sent) = (*verdict, Instant::now());
            calls.push(tokio::spawn(async move {
                (ask(&client, request).await, expected, sent.elapsed())
            }));
        }
        calls
    }
}

type Answer = Result<Verdict, Error>;

async fn ask(client: &Client, request: CheckRequest) -> Answer {
    client.check(request).await.map(|response: CheckResponse| response.verdict())
}

async fn hog(client: &Client, timeout_ms: u32, end: Instant) -> Vec<Answer> {
    let request =
        CheckRequest { text: ROBBINS.into(), timeout_ms, no_cache: true, ..Default::default() };
    let mut answers = Vec::new();
    while Instant::now() < end {
        answers.push(ask(client, request.clone()).await);
        sleep(Duration::from_millis(1)).await;
    }
    answers
}

impl Tally {
    pub fn decided_share(&self) -> f64 {
        self.decided as f64 / self.latencies.len() as f64
    }

    pub fn percentile(&self, share: f64) -> Duration {
        let rank = (self.latencies.len() as f64 * share).ceil() as usize;
        self.latencies.get(rank.saturating_sub(1)).copied().unwrap_or_default()
    }

    /// Notes an error or a wrong verdict, and says whether the verdict is right.
    fn judge(&mut self, answer: Answer, expected: Verdict) -> bool {
        match &answer {
            Ok(verdict) => {
                self.wrong += usize::from(![expected, Verdict::Unknown].contains(verdict))
            }
            Err(error) => *self.errors.entry(error.to_string()).or_default() += 1,
        }
        answer.is_ok_and(|verdict| verdict == expected)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { errors, wrong, decided, hog_calls, latencies } = self;
        let (calls, percent) = (latencies.len(), 100.0 * self.decided_share());
        writeln!(out, "{calls} calls by students, {hog_calls} by hogs")?;
        writeln!(out, "{decided} decided ({percent:.2}%), {wrong} wrong, errors: {errors:?}")?;
        let [median, p95, p99, most] = [0.5, 0.95, 0.99, 1.0].map(|share| self.percentile(share));
        write!(out, "median {median:.1?}, p95 {p95:.1?}, p99 {p99:.1?}, longest {most:.1?}")
    }
}
