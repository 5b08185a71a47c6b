//! Running the `sequent` command.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::Daemon;

/// What a command did.
#[derive(Debug)]
pub struct Run {
    /// Its exit status.
    pub status: i32,
    /// Its standard output.
    pub output: String,
    /// Its standard error.
    pub errors: String,
}

impl Run {
    /// Runs `command` to its end, with `input` on its standard input.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().expect("the command starts");
        let mut pipe = child.stdin.take().expect("it is piped");
        let ended = std::thread::scope(|scope| {
            scope.spawn(move || pipe.write_all(input));
            child.wait_with_output().expect("the command ends")
        });
        let text = |bytes| String::from_utf8(bytes).expect("it prints UTF-8");
        let status = ended.status.code().expect("no signal ended it");
        Self { status, output: text(ended.stdout), errors: text(ended.stderr) }
    }
}

/// The command `sequent arguments`, with nothing from the environment that would steer it.
pub fn sequent_command(arguments: &[&str]) -> Command {
    let mut command = Command::new(crate::program("sequent"));
    command
        .args(arguments)
        .env_remove("SEQUENT_SERVER")
        .env_remove("SEQUENT_TOKEN")
        .env_remove("SEQUENT_CA_CERTIFICATE")
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command
}

/// Runs `sequent arguments` with a private daemon.
pub fn sequent(arguments: &[&str]) -> Run {
    Run::of(&mut sequent_command(arguments), b"")
}

impl Daemon {
    /// Runs `sequent arguments` against this daemon.
    pub fn sequent(&self, arguments: &[&str], input: &[u8]) -> Run {
        Run::of(sequent_command(arguments).env("SEQUENT_SERVER", self.url()), input)
    }
}
