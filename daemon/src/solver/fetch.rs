//! `sequentd fetch-solvers`: pinned solvers without root, out of their Python packages.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, bail};
use itertools::Itertools;

use super::{Installation, KNOWN, Solver, known};

/// The solvers that are fetched when none is named.
const USUAL: [&str; 3] = ["z3", "cvc5", "yices"];

/// pip does the download, since it knows the machine's proxy, mirror and platform.
const INSTALLERS: [&[&str]; 3] = [&["python3", "-m", "pip"], &["pip3"], &["uv", "pip"]];

/// Fetches those of `names` that are missing. One that fails does not stop the others.
pub fn run(installation: &Installation, names: &[String], quiet: bool) -> anyhow::Result<()> {
    let names = if names.is_empty() {
        USUAL.into()
    } else {
        names.iter().map(String::as_str).collect_vec()
    };
    let mut failed = Vec::new();
    for name in names {
        let Some(solver) = known(name) else {
            let choice = KNOWN.iter().map(|solver| solver.name).join(", ");
            bail!("there is no solver `{name}` to fetch: choose from {choice}");
        };
        if let Ok(file) = installation.locate(name) {
            if !quiet {
                eprintln!("{name}: using {}", file.display());
            }
            continue;
        }
        let folder = installation.folder.as_ref().context("no home folder: give --solver-dir")?;
        eprintln!("{name}: fetching {} into {}", solver.package, folder.display());
        if let Err(error) = fetch(solver, folder) {
            eprintln!("{name}: {error:#}");
            eprintln!(
                "{name}: get it from {}, and put `{}` on PATH",
                solver.home_page, solver.files[0]
            );
            failed.push(name);
        }
    }
    if !failed.is_empty() {
        bail!("could not fetch {}; sequentd works without, but decides less", failed.join(", "));
    }
    Ok(())
}

fn fetch(solver: &Solver, folder: &Path) -> anyhow::Result<()> {
    let packages = folder.join("packages");
    fs::create_dir_all(&packages)
        .with_context(|| format!("cannot create {}", packages.display()))?;
    let name = solver.files.last().expect("a solver has a file");
    let (home, link) = (packages.join(solver.name), folder.join(name));
    let turn = fs::File::open(&packages)?;
    turn.lock()?;
    if link.is_file() {
        return Ok(());
    }

    // Unpacked aside and linked last, so that an interrupted download never counts as a solver.
    let scratch = tempfile::tempdir_in(&packages)?;
    let unpacked = scratch.path().join(solver.name);
    install(solver.package, &unpacked)?;
    let files = fs::read_dir(unpacked.join(solver.folder_in_package))?;
    let files = files.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let file = files.filter(|file| file.starts_with(name)).min();
    let file = file.with_context(|| format!("the package holds no {name}"))?;

    let _ = fs::remove_dir_all(&home);
    let _ = fs::remove_file(&link);
    fs::rename(unpacked, home)?;
    let target = Path::new("packages").join(solver.name).join(solver.folder_in_package).join(file);
    Ok(std::os::unix::fs::symlink(target, link)?)
}

fn install(package: &str, target: &Path) -> anyhow::Result<()> {
    let command = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).stdin(Stdio::null());
        command
    };
    let works = |words: &&[&str]| {
        command(words).arg("--help").output().is_ok_and(|run| run.status.success())
    };
    let installer = INSTALLERS.into_iter().find(works);
    let installer =
        installer.context("this needs pip (on Debian, the package python3-pip) or uv")?;
    let arguments = ["install", "--quiet", "--no-deps", "--only-binary=:all:", package, "--target"];
    let run = command(installer).args(arguments).arg(target).env("PIP_USER", "0").output()?;
    if !run.status.success() {
        let said = String::from_utf8_lossy(&run.stderr);
        let reason = said.lines().find(|line| line.to_lowercase().starts_with("error"));
        bail!("pip failed: {}", reason.unwrap_or(said.trim()));
    }
    Ok(())
}
