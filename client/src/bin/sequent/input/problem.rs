//! One thing to decide, and where it was found.

use std::rc::Rc;

use sequent_client::api::{ReadOptions, Verdict};

/// A problem, or why a row or a file yields none.
pub type Entry = Result<Problem, Fault>;

#[derive(Clone, Debug)]
pub struct Problem {
    /// Its id in the sheet, or else its line, or the name of its file without the extension.
    pub name: String,
    /// The verdict that its file claims.
    pub stated: Option<Verdict>,
    /// The field `read_options` of a request.
    pub options: ReadOptions,
    /// Problems share the axioms that they include, or a library would not fit in memory.
    pub(super) pieces: Vec<Piece>,
}

/// Consecutive lines of one file.
#[derive(Clone, Debug)]
pub struct Piece {
    pub text: Rc<str>,
    /// `None` on the command line.
    pub file: Option<Rc<str>>,
    pub first_line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The name that the problem would have had.
    pub name: String,
    /// A file, with a line where there is one.
    pub place: String,
    pub message: String,
}

/// A row of a sheet or a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub line: usize,
    pub name: Option<String>,
    pub stated: Option<Verdict>,
    /// The text of the sequent, or what is wrong with the row.
    pub sequent: Result<String, String>,
}

impl Problem {
    pub(super) fn typed(text: &str, options: ReadOptions) -> Self {
        let pieces = vec![Piece { text: text.into(), file: None, first_line: 1 }];
        Self { name: "input".into(), stated: None, options, pieces }
    }

    /// The field `text` of a request.
    pub fn text(&self) -> String {
        self.pieces.iter().map(|piece| &*piece.text).collect::<Vec<_>>().join("\n")
    }

    /// Its file and line, as in `sheet.txt:3`.
    pub fn place(&self) -> String {
        match self.pieces.last() {
            Some(Piece { file: Some(file), first_line, .. }) => format!("{file}:{first_line}"),
            _ => self.name.clone(),
        }
    }

    /// The file and the line from which a line of [`Self::text`] comes.
    pub(super) fn locate(&self, mut line: usize) -> (Option<&str>, usize) {
        for piece in &self.pieces {
            let count = piece.text.split('\n').count();
            if line <= count {
                return (piece.file.as_deref(), piece.first_line + line.saturating_sub(1));
            }
            line -= count;
        }
        (None, line)
    }
}

/// The verdict that a word like `valid` or `Theorem` claims. `Err` if it is no such word.
pub fn stated_verdict(word: &str) -> Result<Option<Verdict>, ()> {
    match word.trim().trim_end_matches('.').to_lowercase().trim_start_matches("verdict_") {
        "valid" | "provable" | "theorem" | "tautology" | "true" | "yes" => Ok(Some(Verdict::Valid)),
        "invalid" | "not valid" | "unprovable" | "not provable" | "countersatisfiable"
        | "non-theorem" | "false" | "no" => Ok(Some(Verdict::Invalid)),
        "" | "unstated" | "unknown" | "open" | "error" | "?" | "-" | "n/a" | "na" => Ok(None),
        _ => Err(()),
    }
}
