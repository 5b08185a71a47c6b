//! Tables: CSV or TSV with a `sequent` column, and optional `id` and `status`.

use super::problem::{Row, stated_verdict};
use super::records::{Record, records};

/// How many rows of titles and remarks may stand above the header.
const MAX_ROWS_ABOVE: usize = 50;

struct Header {
    line: usize,
    delimiter: char,
    width: usize,
    sequent: usize,
    id: Option<usize>,
    status: Option<usize>,
    is_ambiguous: bool,
    /// Whether a space follows its delimiters.
    is_spaced: bool,
}

/// The rows below the header, or `None` if there is no header.
pub fn rows(text: &str) -> Option<Vec<Row>> {
    let found = |delimiter| {
        let mut above = records(text, delimiter).take(MAX_ROWS_ABOVE);
        above.find_map(|record| Header::of(&record, delimiter))
    };
    // A header of one cell has any delimiter. Taking the tab leaves commas to the sequents.
    let headers = ['\t', ',', ';', '|'].into_iter().filter_map(found);
    let header = headers.min_by_key(|header| (header.width == 1, header.line))?;
    if header.is_ambiguous {
        let cause = "the header has two columns for the sequent, or for its status: rename one";
        return Some(vec![Row {
            line: header.line,
            name: None,
            stated: None,
            sequent: Err(cause.into()),
        }]);
    }
    let below = records(text, header.delimiter).skip_while(|record| record.line <= header.line);
    Some(below.filter_map(|record| header.row(&record)).collect())
}

impl Header {
    fn of(record: &Record, delimiter: char) -> Option<Self> {
        let columns = |name: &'static str| {
            let is_named = move |&at: &usize| {
                record.cells[at].trim_start_matches(['#', ' ']).eq_ignore_ascii_case(name)
            };
            (0..record.cells.len()).filter(is_named)
        };
        let is_comment = matches!(&record.cells[..], [only] if only.starts_with('#'));
        Some(Self {
            line: record.line,
            delimiter,
            width: record.cells.len(),
            sequent: columns("sequent").next().filter(|_| !is_comment)?,
            id: columns("id").chain(columns("name")).next(),
            status: columns("status").next(),
            is_ambiguous: columns("sequent").count() > 1 || columns("status").count() > 1,
            is_spaced: record.written.iter().any(|cell| cell.starts_with(' ')),
        })
    }

    fn row(&self, record: &Record) -> Option<Row> {
        let cell = |at: Option<usize>| {
            record.cells.get(at?).map(|cell| &**cell).filter(|cell| !cell.is_empty())
        };
        let (sequent, status) = (cell(Some(self.sequent)), cell(self.status).unwrap_or_default());
        let is_blank = record.cells.iter().all(|cell| cell.is_empty());
        let first = &record.cells[0];
        // `#3` can be an id, and a spreadsheet writes `#NAME?` over a sequent that it took for a formula.
        let is_comment = first.starts_with('#')
            && !["#NAME?", "#VALUE!", "#REF!", "#ERROR!"].contains(&&**first)
            && (sequent.is_none() || self.id != Some(0) || first.starts_with("# "));
        let is_header_again = sequent.is_some_and(|cell| cell.eq_ignore_ascii_case("sequent"));
        if is_blank || is_comment || is_header_again {
            return None;
        }
        let stated = stated_verdict(status);
        let sequent = match sequent {
            _ if self.is_torn(record) => Err(format!(
                "this row has more cells than it should: put double quotes around a cell that holds {:?}",
                self.delimiter
            )),
            None => Err("this row has no sequent".into()),
            Some(_) if stated.is_err() => Err(format!(
                "the status {:?} is not known: write valid or invalid, or leave it empty",
                status.chars().take(40).collect::<String>()
            )),
            Some(sequent) => Ok(sequent.into()),
        };
        Some(Row {
            line: record.line,
            name: cell(self.id).map(Into::into),
            stated: stated.unwrap_or(None),
            sequent,
        })
    }

    /// Whether a delimiter inside a cell without quotes has cut that cell in two.
    fn is_torn(&self, record: &Record) -> bool {
        let has_turnstile = |cell: &str| {
            ["⊢", "|-", "|=", "⟹", "==>", "\\vdash"].iter().any(|sign| cell.contains(sign))
        };
        let is_cut = match record.cells.get(self.sequent..) {
            Some([sequent, rest @ ..]) if self.delimiter != '\t' && !has_turnstile(sequent) => {
                rest.iter().any(|cell| has_turnstile(cell)) && record.cells.len() != self.width
                    || rest.first().is_some_and(|cell| has_turnstile(cell)) && self.delimiter == ','
            }
            _ => false,
        };
        is_cut
            || self.runs_on(record)
            || record.cells.iter().skip(self.width).any(|cell| !cell.is_empty())
    }

    /// Whether the cell after the sequent looks like the rest of it, as in `1,p |- q, p`.
    fn runs_on(&self, record: &Record) -> bool {
        let Some([sequent, next, ..]) = record.written.get(self.sequent..) else { return false };
        if sequent.trim_end().ends_with('"') || self.status == Some(self.sequent + 1) {
            return false;
        }
        let is_word = |word: &str| word.len() > 2 && word.chars().all(char::is_alphanumeric);
        let is_prose = next.split_whitespace().next().is_none_or(is_word);
        match self.delimiter {
            '\t' => false,
            '|' if next.starts_with(['-', '=']) && !next.starts_with("--") => true,
            _ => next.starts_with(' ') && !self.is_spaced && !is_prose,
        }
    }
}

#[cfg(test)]
mod tests {
    use sequent_client::api::Verdict;

    use super::*;

    fn sequents(text: &str) -> Vec<(usize, Option<String>)> {
        rows(text).unwrap().into_iter().map(|row| (row.line, row.sequent.ok())).collect()
    }

    #[test]
    fn any_delimiter_order_and_letter_case_will_do() {
        for text in [
            "id,sequent,status\nmp,\"A, A -> B |- B\",valid",
            "Logic 101, week 3\n\nSTATUS; Sequent ;Id;\nValid;A, A -> B |- B;mp;\n;;;\n",
            "sep=;\n\"ID\"\t\"note\"\t\"Sequent\"\tstatus\nmp\t\"two\nlines\"\tA, A -> B |- B\tTRUE\n",
        ] {
            let [row] = &rows(text).unwrap()[..] else { panic!("{text}") };
            let expected = (Some("mp"), Some(Verdict::Valid), Ok("A, A -> B |- B"));
            assert_eq!((row.name.as_deref(), row.stated, row.sequent.as_deref()), expected);
        }
    }

    #[test]
    fn quotes_of_names_and_commas_of_one_column_stay() {
        let text = "sequent\n\"<\"(a, b) |- A\n\"\"\"<\"\"(a, b) |- A\"\nA, B |- A";
        let quoted = Some("\"<\"(a, b) |- A".to_owned());
        assert_eq!(
            sequents(text),
            [(2, quoted.clone()), (3, quoted), (4, Some("A, B |- A".into()))]
        );
    }

    #[test]
    fn a_bad_row_spoils_no_other() {
        let text = "id,sequent,status,note\n1,A, B |- A\n2,\"A, B |- A,valid\n3,A,maybe\n4\n5,\"A\",valid\n";
        assert_eq!(
            sequents(text),
            [(2, None), (3, None), (4, None), (5, None), (6, Some("A".into()))]
        );
    }

    #[test]
    fn a_sequent_is_never_cut_short_in_silence() {
        let text = "id,sequent,note\n1,p |- q, p\n2,p |- q, too easy\n3,\"p |- q\", p";
        let whole = || Some("p |- q".into());
        assert_eq!(sequents(text), [(2, None), (3, whole()), (4, whole())]);
        assert_eq!(sequents("id|sequent|note\n1|p|-p"), [(2, None)]);
        assert_eq!(sequents("sequent,id\n#NAME?,1"), [(2, Some("#NAME?".into()))]);
    }

    #[test]
    fn a_header_must_name_one_sequent_column() {
        assert_eq!(rows("id,formula\n1,A"), None);
        assert_eq!(rows("# sequent\nA"), None);
        assert_eq!(sequents("sequent,Sequent\nA,B"), [(1, None)]);
    }
}
