//! Z3.

use std::path::Path;
use std::process::Command;

use super::{Solver, worker};

pub const Z3: Solver = Solver {
    name: "z3",
    files: &["z3"],
    command,
    package: "z3-solver==5.5.0.0",
    folder_in_package: "bin",
    home_page: "https://github.com/Z3Prover/z3",
};

fn command(program: &Path) -> Command {
    if program == *worker::OWN_PROGRAM {
        return worker::command("z3-worker");
    }
    let mut command = Command::new(program);
    command.arg("-in");
    command
}
