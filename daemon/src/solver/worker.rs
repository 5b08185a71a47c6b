//! sequentd as its own subprocess, which makes a solver's library behave like a solver program.

use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

/// Looked up once, since the link in `/proc` goes stale when an upgrade replaces the file.
pub static OWN_PROGRAM: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::current_exe().unwrap_or_else(|_| "sequentd".into()));

/// A solver inside this process.
pub trait Interpreter {
    /// Runs SMT-LIB commands, and returns what they print.
    fn run(&mut self, commands: &str) -> String;
}

/// The command that runs sequentd with the hidden `subcommand`.
pub fn command(subcommand: &str) -> Command {
    let mut command = Command::new(&*OWN_PROGRAM);
    command.arg(subcommand);
    command
}

/// Serves standard input. Commands are gathered up to the `echo` that ends each of the daemon's
/// messages, and `(reset)` makes a new interpreter, which also frees all memory of the old one.
pub fn serve<I: Interpreter>(new: impl Fn() -> I) -> io::Result<()> {
    let mut interpreter = new();
    let mut commands = String::new();
    let mut output = io::stdout().lock();
    for line in io::stdin().lock().lines() {
        let line = line?;
        if line == "(reset)" {
            drop(interpreter);
            interpreter = new();
            commands.clear();
            continue;
        }
        commands.extend([&line, "\n"]);
        if line.starts_with("(echo ") {
            output.write_all(interpreter.run(&std::mem::take(&mut commands)).as_bytes())?;
            output.flush()?;
        }
    }
    Ok(())
}
