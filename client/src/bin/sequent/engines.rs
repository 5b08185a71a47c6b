//! `sequent engines`.

use itertools::Itertools;
use sequent_client::Client;
use sequent_client::api::{EngineInfo, InfoRequest};

use crate::exit::Exit;
use crate::output::{self, BAD, GOOD, QUIET, plain};

#[derive(Debug, clap::Args)]
pub struct Options {
    /// Prints the response as one line of JSON.
    #[arg(long)]
    json: bool,
}

pub async fn run(client: &Client, options: Options) -> anyhow::Result<Exit> {
    let info = client.info(InfoRequest::default()).await?;
    if options.json {
        output::json(&info)?;
        return Ok(Exit::Valid);
    }
    let out = &mut anstream::stdout();
    let header = ["engine", "version", "state", "what it is"]
        .map(|title| format!("{QUIET}{title}{QUIET:#}"));
    output::table(
        out,
        "",
        &[header.into()].into_iter().chain(info.engines.iter().map(row)).collect_vec(),
    )?;
    let missed =
        info.engines.into_iter().filter(|engine| engine.in_default_race && !engine.available);
    let problems = missed.map(|engine| engine.problem);
    output::notes(out, &problems.unique().collect_vec())?;
    Ok(Exit::Valid)
}

fn row(engine: &EngineInfo) -> Vec<String> {
    if !engine.available && !engine.in_default_race {
        let [state, problem] =
            ["optional", &plain(&engine.problem)].map(|text| format!("{QUIET}{text}{QUIET:#}"));
        return vec![plain(&engine.name).into(), String::new(), state, problem];
    }
    let state = if engine.available {
        format!("{GOOD}works{GOOD:#}")
    } else {
        format!("{BAD}unavailable{BAD:#}")
    };
    let version = if engine.built_in { "built in".into() } else { plain(&engine.version).into() };
    let on_request = if engine.in_default_race { "" } else { " (only when named)" };
    vec![
        plain(&engine.name).into(),
        version,
        state,
        format!("{}{on_request}", plain(&engine.description)),
    ]
}
