//! As much of TPTP as it takes to resolve includes and to find a stated status.

use std::ops::Range;

use sequent_client::api::Verdict;

/// `fof(name, role, …).` or `include('file', [names]).`
pub struct Statement<'a> {
    pub span: Range<usize>,
    /// Its words and quoted names, up to the role unless it is an include.
    words: Vec<&'a str>,
    has_list: bool,
}

impl<'a> Statement<'a> {
    /// The name of a formula.
    pub fn name(&self) -> Option<&'a str> {
        self.words.get(1).copied().filter(|_| self.words[0] != "include")
    }

    /// The file that it includes, and the names that it selects there if it does not take all.
    pub fn include(&self) -> Option<(&'a str, Option<&[&'a str]>)> {
        match &self.words[..] {
            ["include", file, names @ ..] => Some((file, self.has_list.then_some(names))),
            _ => None,
        }
    }
}

/// The statements, each up to its full stop or the next one's keyword. What is malformed is left for the server to report.
pub fn statements(text: &str) -> Vec<Statement<'_>> {
    let mut statements = Vec::new();
    let (mut words, mut has_list, mut start, mut depth) = (Vec::new(), false, None, 0_usize);
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let (length, word) = match c {
            '%' => (rest.find('\n').unwrap_or(rest.len()), None),
            '/' if rest.starts_with("/*") => {
                (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), None)
            }
            '\'' | '"' => quoted(rest, c),
            _ if is_word(c) => {
                let length = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
                (length, Some(&rest[..length]))
            }
            _ => (c.len_utf8(), None),
        };
        let mut finish = |end| {
            let (words, has_list) = (std::mem::take(&mut words), std::mem::take(&mut has_list));
            statements.extend(start.take().map(|start| Statement {
                span: start..end,
                words,
                has_list,
            }));
        };
        if depth == 0 && (c == '.' || word.is_some()) {
            finish(at + usize::from(c == '.'));
        }
        if let Some(word) = word {
            start.get_or_insert(at);
            if words.len() < 3 || words[0] == "include" {
                words.push(word);
            }
        }
        at += length;
        match c {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            '[' => has_list = true,
            _ => {}
        }
    }
    statements
}

/// The length of the quoted name that starts `text`, and what is inside it.
fn quoted(text: &str, quote: char) -> (usize, Option<&str>) {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '\n' => return (at, None),
            _ if c == quote => return (at + 1, Some(&text[1..at])),
            _ => {}
        }
    }
    (text.len(), None)
}

/// `text` with spaces over `spans`, so that all else keeps its line and column.
pub fn blanked(text: &str, spans: impl IntoIterator<Item = Range<usize>>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for span in spans {
        result.push_str(&text[done..span.start]);
        result.extend(text[span.clone()].chars().map(|c| if c == '\n' { c } else { ' ' }));
        done = span.end;
    }
    result + &text[done..]
}

/// Whether the first statement is one of TPTP.
pub fn recognises(text: &str) -> bool {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%'));
    let first = lines.next().unwrap_or_default();
    let keyword = first.split('(').next().unwrap_or_default().trim_end();
    first.starts_with("/*")
        || ["fof", "cnf", "tff", "thf", "tcf", "include"].contains(&keyword)
            && !first.contains('⊢')
            && !first.contains("|-")
}

/// The verdict that the header's `Status` line claims. `Status (intuit.)` is about another logic.
pub fn stated(text: &str) -> Option<Verdict> {
    let status = text.lines().find_map(|line| {
        line.strip_prefix('%')?.trim_start().strip_prefix("Status")?.trim_start().strip_prefix(':')
    })?;
    let has_conjecture =
        || statements(text).iter().any(|found| found.words.get(2) == Some(&"conjecture"));
    match status.split_whitespace().next()? {
        "Theorem" | "ContradictoryAxioms" => Some(Verdict::Valid),
        "CounterSatisfiable" => Some(Verdict::Invalid),
        // Beside a conjecture, these two do not say whether it follows.
        "Unsatisfiable" if !has_conjecture() => Some(Verdict::Valid),
        "Satisfiable" if !has_conjecture() => Some(Verdict::Invalid),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn includes_in_comments_and_names_are_none() {
        let text = "% include('a').\n/* include('b'). */ fof('include(''c'').', axiom, p).\n\
                    include('d.ax').include( 'e.ax', [one, 'two'] ).";
        let found = statements(text);
        let includes: Vec<_> = found.iter().filter_map(Statement::include).collect();
        assert_eq!(includes, [("d.ax", None), ("e.ax", Some(&["one", "two"][..]))]);
    }

    #[test]
    fn an_include_without_its_full_stop_swallows_nothing() {
        let text = "include('a.ax')\nfof(h, axiom, p).";
        let found = statements(text).into_iter().map(|statement| &text[statement.span]);
        assert_eq!(found.collect::<Vec<_>>(), ["include('a.ax')\n", "fof(h, axiom, p)."]);
    }

    #[test]
    fn the_status_is_the_classical_one() {
        for (text, verdict) in [
            ("% Status (intuit.) : Non-Theorem\n% Status   : Theorem", Some(Verdict::Valid)),
            ("% Status : Satisfiable\ncnf(a, axiom, p).", Some(Verdict::Invalid)),
            ("% Status : Satisfiable\nfof(a, conjecture, p).", None),
            ("% Status : Open", None),
        ] {
            assert_eq!(stated(text), verdict, "{text}");
        }
    }
}
