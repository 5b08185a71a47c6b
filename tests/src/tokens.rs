//! A file of tokens for one test.

use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::{Daemon, Run};

/// A file of tokens in a temporary folder.
#[derive(Debug)]
pub struct TokenFile(TempDir);

impl TokenFile {
    /// One with no tokens yet.
    pub fn empty() -> Self {
        let file = Self(TempDir::new().expect("there is a temporary folder"));
        std::fs::write(file.path(), "version = 1\n").expect("the folder is writable");
        file
    }

    /// Where it is.
    pub fn path(&self) -> PathBuf {
        self.0.path().join("tokens.toml")
    }

    /// Runs `sequentd add-token` with the words of `arguments`, and returns the token.
    pub fn add(&self, arguments: &str) -> String {
        let mut command = Command::new(crate::program("sequentd"));
        command.arg("add-token").args(arguments.split(' ')).arg("--tokens").arg(self.path());
        let run = Run::of(&mut command, b"");
        assert_eq!(run.status, 0, "{}", run.errors);
        run.output.trim().into()
    }

    /// Starts a daemon with these tokens and `config`, which logs all that it can.
    pub fn daemon(&self, config: &str) -> Daemon {
        Daemon::launch(config, |command| {
            command.env("SEQUENTD_TOKENS", self.path()).env("SEQUENTD_LOG", "trace");
        })
    }
}
