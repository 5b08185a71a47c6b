//! `sequent check`.

use std::io::{self, Write};

use itertools::Itertools;
use sequent_client::Client;
use sequent_client::api::{CheckRequest, CheckResponse, EngineReport, Evidence, Outcome, Verdict};

use crate::countermodel;
use crate::exit::Exit;
use crate::options::Timeout;
use crate::output::{self, QUIET, plain};

#[derive(Debug, clap::Args)]
pub struct Options {
    /// The sequent, such as 'forall x. P(x) |- P(c)'.
    #[arg(allow_hyphen_values = true)]
    text: String,
    #[command(flatten)]
    timeout: Timeout,
    /// Races just these engines, all at once. `sequent engines` lists them.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    engines: Vec<String>,
    /// Lets every engine finish, and compares their answers.
    #[arg(long)]
    cross_check: bool,
    /// Answers unknown rather than on a solver's word.
    #[arg(long)]
    checked_only: bool,
    /// Shows the first countermodel found, without looking for a smaller one.
    #[arg(long)]
    no_shrink: bool,
    /// Computes the answer anew.
    #[arg(long)]
    no_cache: bool,
    /// Shows what became of each engine.
    #[arg(long, short)]
    verbose: bool,
    /// Prints each response as one line of JSON.
    #[arg(long)]
    json: bool,
}

impl Options {
    fn request(&self, text: String) -> CheckRequest {
        CheckRequest {
            text,
            timeout_ms: self.timeout.milliseconds(),
            engines: self.engines.clone(),
            no_cache: self.no_cache,
            read_options: None,
            cross_check: self.cross_check,
            checked_only: self.checked_only,
            no_shrink: self.no_shrink,
        }
    }
}

pub async fn run(client: &Client, options: Options) -> anyhow::Result<Exit> {
    let response = client.check(options.request(options.text.clone())).await;
    let response = response.map_err(|error| output::pointing_at(&options.text, error))?;
    if options.json {
        output::json(&response)?;
    } else {
        print(&mut anstream::stdout(), &response, options.verbose || options.cross_check)?;
    }
    Ok(response.verdict().into())
}

fn print(out: &mut impl Write, response: &CheckResponse, verbose: bool) -> io::Result<()> {
    writeln!(out, "{}: {}", output::verdict(response.verdict()), plain(&response.sequent))?;
    if let Some(winner) = response.reports.iter().find(|report| report.engine == response.engine) {
        let grounds = match response.evidence() {
            Evidence::Proof => "with a checked proof",
            Evidence::Countermodel => "with a confirmed countermodel",
            Evidence::Arithmetic => "with a countermodel confirmed in linear arithmetic",
            Evidence::Solver => "on the solver's word",
            _ => "with checked evidence",
        };
        let (engine, time) = (plain(&winner.engine), output::time(winner.elapsed_us));
        let cached = if response.cached { " (cached)" } else { "" };
        writeln!(out, "{QUIET}by {engine} in {time}, {grounds}{cached}{QUIET:#}")?;
    }
    output::notes(out, &response.notes)?;
    if verbose || response.verdict() == Verdict::Unknown {
        output::table(out, "  ", &response.reports.iter().map(report_row).collect_vec())?;
    }
    countermodel::print(
        out,
        response.countermodel.as_ref(),
        response.infinite_countermodel.as_ref(),
    )
}

fn report_row(report: &EngineReport) -> Vec<String> {
    let outcome = match report.outcome() {
        Outcome::Valid => output::verdict(Verdict::Valid),
        Outcome::Invalid => output::verdict(Verdict::Invalid),
        other => {
            other.as_str_name().trim_start_matches("OUTCOME_").to_lowercase().replace('_', " ")
        }
    };
    vec![
        plain(&report.engine).into(),
        outcome,
        output::time(report.elapsed_us),
        plain(&report.detail).into(),
    ]
}
