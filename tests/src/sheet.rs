//! The exercises that the benchmarks send.

use std::path::Path;

use anyhow::{Context, ensure};
use sequent_client::api::{CheckRequest, Verdict};

use crate::{Daemon, check_by};

/// A sequent, and the verdict that it must get.
#[derive(Debug)]
pub struct Exercise {
    /// The sequent.
    pub text: String,
    /// Valid or invalid.
    pub verdict: Verdict,
}

/// The rows of a TSV file with the columns `status` and `sequent`, or else the bundled exercises.
/// Where a row states no status, a daemon of its own finds one with checked evidence.
pub async fn exercises(sheet: Option<&Path>) -> anyhow::Result<Vec<Exercise>> {
    let text = match sheet {
        Some(path) => std::fs::read_to_string(path).with_context(|| path.display().to_string())?,
        None => include_str!("../../exercises/graded.tsv").into(),
    };
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let header = rows.next().unwrap_or_default();
    let column = |name| header.iter().position(|&title| title == name);
    let columns = column("status").zip(column("sequent"));
    let (status, sequent) = columns.context("the sheet needs the columns status and sequent")?;

    let daemon = Daemon::start();
    let client = daemon.client().await;
    let mut exercises = Vec::new();
    for (line, row) in (2..).zip(rows).filter(|(_, row)| row != &[""]) {
        let text = row.get(sequent).with_context(|| format!("line {line} has no sequent"))?;
        let verdict = match row.get(status) {
            Some(&"valid") => Verdict::Valid,
            Some(&"invalid") => Verdict::Invalid,
            _ => {
                let request = CheckRequest { checked_only: true, ..check_by(&[], text) };
                client.check(request).await.with_context(|| format!("line {line}"))?.verdict()
            }
        };
        ensure!(verdict != Verdict::Unknown, "line {line} has no status, and none was found");
        exercises.push(Exercise { text: text.to_string(), verdict });
    }
    ensure!(!exercises.is_empty(), "the sheet has no rows");
    Ok(exercises)
}
