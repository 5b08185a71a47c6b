//! Finds files, tells their formats apart, and puts included files in.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use encoding_rs::Encoding;
use itertools::Itertools;
use sequent_client::api::{Notation, ReadOptions, Verdict};

use super::problem::{Entry, Fault, Piece, Problem, Row};
use super::{encoding, sheet, table, tptp};

const MAX_FILE_BYTES: u64 = 64 << 20;
const MAX_INCLUDES: usize = 500;
/// What is read in a folder.
const EXTENSIONS: [&str; 8] = ["seq", "txt", "csv", "tsv", "p", "tptp", "smt2", "smt"];

pub struct Loader {
    pub warnings: Vec<String>,
    options: ReadOptions,
    encoding: Option<&'static Encoding>,
    /// The value of `$TPTP`.
    library: Option<PathBuf>,
    included: HashMap<PathBuf, Rc<str>>,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn shown(path: &Path) -> Rc<str> {
    if is_standard_input(path) { "stdin".into() } else { path.to_string_lossy().into() }
}

fn stem(path: &Path) -> String {
    Path::new(&*shown(path)).file_stem().unwrap_or_default().to_string_lossy().into()
}

fn fault(path: &Path, message: impl ToString) -> Fault {
    Fault { name: stem(path), place: shown(path).to_string(), message: message.to_string() }
}

impl Loader {
    pub fn new(
        options: ReadOptions,
        encoding: Option<&'static Encoding>,
        library: Option<PathBuf>,
    ) -> Self {
        Self { warnings: Vec::new(), options, encoding, library, included: HashMap::new() }
    }

    /// The entries of a file or a folder, of which there is at least one.
    pub fn load(&mut self, path: &Path) -> Vec<Entry> {
        let (entries, if_none) = if path.is_dir() && !is_standard_input(path) {
            let if_none = format!(
                "no file here holds a sequent: names must end in .{}",
                EXTENSIONS.join(", .")
            );
            (self.folder(path, &mut HashSet::new()), if_none)
        } else {
            (self.file(path, false), "there is no sequent in it".into())
        };
        if entries.is_empty() { vec![Err(fault(path, if_none))] } else { entries }
    }

    fn folder(&mut self, folder: &Path, visited: &mut HashSet<PathBuf>) -> Vec<Entry> {
        if !visited.insert(folder.canonicalize().unwrap_or(folder.into())) {
            return Vec::new();
        }
        let listing =
            std::fs::read_dir(folder).and_then(|items| items.map_ok(|item| item.path()).collect());
        let mut paths: Vec<PathBuf> = match listing {
            Ok(paths) => paths,
            Err(error) => return vec![Err(fault(folder, error))],
        };
        paths.sort_by_cached_key(|path| natural_order(&path.to_string_lossy()));
        let mut entries = Vec::new();
        for path in paths {
            let name = stem(&path).to_lowercase();
            if name.starts_with(['.', '~']) || matches!(&*name, "readme" | "license" | "licence") {
                continue;
            }
            if path.is_dir() {
                entries.extend(self.folder(&path, visited));
            } else if EXTENSIONS.contains(&&*extension(&path)) && (path.is_file() || !path.exists())
            {
                entries.extend(self.file(&path, true));
            }
        }
        entries
    }

    fn file(&mut self, path: &Path, in_folder: bool) -> Vec<Entry> {
        match self.text(path) {
            Ok(text) => self.contents(path, &text, in_folder),
            Err(cause) => vec![Err(fault(path, cause))],
        }
    }

    /// The entries of `text`, which is what the file at `path` holds.
    pub fn contents(&mut self, path: &Path, text: &str, in_folder: bool) -> Vec<Entry> {
        let extension = extension(path);
        let notation = match (self.options.notation(), &*extension) {
            (Notation::Unspecified, "p" | "tptp" | "ax") => Notation::Tptp,
            (Notation::Unspecified, "smt2" | "smt") => Notation::Smtlib,
            (Notation::Unspecified, _) if tptp::recognises(text) => Notation::Tptp,
            (Notation::Unspecified, _) if is_smtlib(text) => Notation::Smtlib,
            (notation, _) => notation,
        };
        let is_table = matches!(&*extension, "csv" | "tsv");
        if matches!(notation, Notation::Tptp | Notation::Smtlib) && !is_table {
            return vec![self.whole_file(path, text.into(), notation)];
        }
        let no_header = "no header names a column \"sequent\"";
        let rows = match table::rows(text) {
            Some(rows) => rows,
            None if is_table && in_folder => {
                self.warnings.push(format!("{} is left out, as {no_header}", shown(path)));
                Vec::new()
            }
            None if is_table => {
                return vec![Err(fault(
                    path,
                    format!("{no_header}: add a first row such as id,sequent,status"),
                ))];
            }
            None => sheet::rows(text),
        };
        let file = shown(path);
        rows.into_iter().map(|row| self.entry(row, path, &file)).collect()
    }

    fn entry(&self, row: Row, path: &Path, file: &Rc<str>) -> Entry {
        let Row { line, name, stated, sequent } = row;
        let name = name.unwrap_or_else(|| format!("{}:{line}", stem(path)));
        match sequent {
            Ok(text) => {
                let piece = Piece { text: text.into(), file: Some(file.clone()), first_line: line };
                Ok(Problem { name, stated, options: self.options, pieces: vec![piece] })
            }
            Err(message) => Err(Fault { name, place: format!("{file}:{line}"), message }),
        }
    }

    fn whole_file(&mut self, path: &Path, text: Rc<str>, notation: Notation) -> Entry {
        let (stated, pieces) = if notation == Notation::Tptp {
            let pieces = self.expand(path, text.clone(), &mut Vec::new(), &mut 0);
            (tptp::stated(&text), pieces.map_err(|fault| Fault { name: stem(path), ..fault })?)
        } else {
            (stated_in_smtlib(&text), vec![Piece { text, file: Some(shown(path)), first_line: 1 }])
        };
        let options = ReadOptions { notation: notation.into(), ..self.options };
        Ok(Problem { name: stem(path), stated, options, pieces })
    }

    fn text(&mut self, path: &Path) -> Result<String, String> {
        let source: Box<dyn Read> = if is_standard_input(path) {
            Box::new(std::io::stdin())
        } else {
            Box::new(std::fs::File::open(path).map_err(|error| error.to_string())?)
        };
        let mut bytes = Vec::new();
        source
            .take(MAX_FILE_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| error.to_string())?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(format!(
                "it is larger than {} MB, the limit for a file",
                MAX_FILE_BYTES >> 20
            ));
        }
        let decoded = encoding::decode(&bytes, self.encoding)?;
        self.warnings.extend(decoded.guessed_at.map(|line| {
            format!("{}:{line} is not UTF-8, and is read as Windows-1252: if that is wrong, give --encoding", shown(path))
        }));
        Ok(decoded.text)
    }

    /// The files that a TPTP `text` includes, and then the text itself without its includes.
    fn expand(
        &mut self,
        path: &Path,
        text: Rc<str>,
        open: &mut Vec<PathBuf>,
        count: &mut usize,
    ) -> Result<Vec<Piece>, Fault> {
        let mut pieces = Vec::new();
        let mut includes = Vec::new();
        for statement in tptp::statements(&text) {
            let Some((name, selection)) = statement.include() else { continue };
            let fail = |cause: &str| {
                let line = 1 + text[..statement.span.start].matches('\n').count();
                Fault {
                    place: format!("{}:{line}", shown(path)),
                    ..fault(path, format!("the included {name} {cause}"))
                }
            };
            let found = self.find(name, path).ok_or_else(|| {
                fail("is neither beside this file nor under $TPTP: set TPTP to the folder that holds Axioms")
            })?;
            *count += 1;
            if open.contains(&found) {
                return Err(fail("includes itself"));
            } else if *count > MAX_INCLUDES {
                return Err(fail(&format!("passes the limit of {MAX_INCLUDES} includes")));
            }
            if !self.included.contains_key(&found) {
                let text =
                    self.text(&found).map_err(|cause| fail(&format!("cannot be read: {cause}")))?;
                self.included.insert(found.clone(), text.into());
            }
            open.push(found.clone());
            let mut inner = self.expand(&found, self.included[&found].clone(), open, count)?;
            open.pop();
            if let Some(names) = selection {
                select(&mut inner, names)
                    .map_err(|missing| fail(&format!("has no formula {missing}")))?;
            }
            pieces.extend(inner);
            if pieces.iter().map(|piece| piece.text.len() as u64).sum::<u64>() > MAX_FILE_BYTES {
                return Err(fail(&format!(
                    "makes the problem larger than {} MB",
                    MAX_FILE_BYTES >> 20
                )));
            }
            includes.push(statement.span);
        }
        let text = if includes.is_empty() { text } else { tptp::blanked(&text, includes).into() };
        pieces.push(Piece { text, file: Some(shown(path)), first_line: 1 });
        Ok(pieces)
    }

    /// Looks beside the including file, under `$TPTP`, and where the library's own layout has it.
    fn find(&self, name: &str, including: &Path) -> Option<PathBuf> {
        let beside = including.parent().unwrap_or(Path::new("")).to_owned();
        let above = [beside.join(".."), beside.join("../..")];
        let folders = [beside].into_iter().chain(self.library.clone()).chain(above);
        folders.map(|folder| folder.join(name)).find(|path| path.is_file())?.canonicalize().ok()
    }
}

/// Keeps just the formulas with these `names`. The error is a name that none has.
fn select<'a>(pieces: &mut [Piece], names: &[&'a str]) -> Result<(), &'a str> {
    let wanted: HashSet<&str> = names.iter().copied().collect();
    let mut missing = wanted.clone();
    for piece in pieces {
        let mut unwanted = Vec::new();
        for statement in tptp::statements(&piece.text) {
            match statement.name().and_then(|name| wanted.get(name)) {
                Some(name) => _ = missing.remove(name),
                None => unwanted.push(statement.span),
            }
        }
        piece.text = tptp::blanked(&piece.text, unwanted).into();
    }
    names.iter().find(|name| missing.contains(**name)).map_or(Ok(()), |name| Err(name))
}

fn is_smtlib(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with(';'));
    let command = first.and_then(|line| line.strip_prefix('(')).unwrap_or_default().trim_start();
    ["set-", "declare-", "define-", "assert "].iter().any(|start| command.starts_with(start))
}

fn stated_in_smtlib(text: &str) -> Option<Verdict> {
    let status =
        text.lines().find_map(|line| line.split(';').next()?.split_once("(set-info :status"))?.1;
    match status.split(')').next()?.trim() {
        "unsat" => Some(Verdict::Valid),
        "sat" => Some(Verdict::Invalid),
        _ => None,
    }
}

/// A key that sorts `week2` before `week10`.
fn natural_order(name: &str) -> String {
    let runs = name.chars().chunk_by(char::is_ascii_digit);
    let pad =
        |(is_number, run): (bool, String)| if is_number { format!("{run:0>20}") } else { run };
    runs.into_iter().map(|(is_number, run)| pad((is_number, run.collect()))).collect()
}
