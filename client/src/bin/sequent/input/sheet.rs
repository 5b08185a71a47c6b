//! Sheets: one sequent a line, with comments and optional names.

use super::problem::{Row, stated_verdict};

pub fn rows(text: &str) -> Vec<Row> {
    (1..).zip(text.lines()).filter_map(|(number, line)| row(number, line)).collect()
}

fn row(line: usize, text: &str) -> Option<Row> {
    let (text, comment) = split_comment(text.trim());
    if text.is_empty() {
        return None;
    }
    let (name, sequent) =
        split_name(text).map_or((None, text), |(name, rest)| (Some(name), rest.trim()));
    let is_status = matches!(comment.to_lowercase().as_str(), "valid" | "invalid");
    let stated = stated_verdict(comment).ok().flatten().filter(|_| is_status);
    let sequent = match sequent {
        "" => Err("this line has a name but no sequent: start a heading with #".into()),
        _ => Ok(sequent.into()),
    };
    Some(Row { line, name: name.map(Into::into), stated, sequent })
}

fn split_comment(line: &str) -> (&str, &str) {
    if line.starts_with("//") || line.starts_with("```") {
        return ("", line);
    }
    let (mut in_quotes, mut previous) = (false, ' ');
    for (at, c) in line.char_indices() {
        match c {
            '"' if previous != '\\' => in_quotes = !in_quotes,
            // Inside a line, `%` could be meant as a remainder.
            '#' | '%' if !in_quotes && previous.is_whitespace() && (c == '#' || at == 0) => {
                return (line[..at].trim_end(), line[at + 1..].trim());
            }
            _ => {}
        }
        previous = c;
    }
    (line, "")
}

/// Splits `de Morgan: …`, `2b) …` or `3. …`, but not `forall x: …` or `A :|-: B`.
fn split_name(line: &str) -> Option<(&str, &str)> {
    if let Some((name, rest)) = line.split_once(':')
        && is_name(name)
        && !rest.starts_with(['|', '.', ':', '='])
    {
        return Some((name, rest));
    }
    let (first, rest) = line.split_once(char::is_whitespace)?;
    let label = first.strip_suffix(['.', ')'])?;
    let number = label.strip_prefix('(').unwrap_or(label);
    let is_number = number.starts_with(|c: char| c.is_ascii_digit())
        && number.chars().all(|c| c.is_ascii_alphanumeric() || c == '.');
    let is_letter = first.ends_with(')') && matches!(label.as_bytes(), [b'a'..=b'z']);
    (is_number || is_letter).then_some((number, rest))
}

fn is_name(name: &str) -> bool {
    let words: Vec<_> = name.split([' ', '(']).collect();
    let has_quantifier = words.windows(2).any(|pair| {
        let letters = pair[1].chars().filter(|c| c.is_alphabetic()).count();
        match &*pair[0].trim_start_matches('-').to_lowercase() {
            "forall" | "exists" => letters > 0,
            "exist" | "all" | "some" | "every" | "each" | "ex" | "is" | "a" | "e" => letters == 1,
            _ => false,
        }
    });
    let is_accent = |c| ('\u{300}'..='\u{331}').contains(&c);
    let ends_in_quantifier = matches!(name.as_bytes(), [.., b'A' | b'E', b'u'..=b'z']);
    name.starts_with(char::is_alphanumeric)
        && !name.ends_with(' ')
        && name.chars().all(|c| c.is_alphanumeric() || is_accent(c) || " ._-–+/()'’§".contains(c))
        && !has_quantifier
        && !ends_in_quantifier
}

#[cfg(test)]
mod tests {
    use sequent_client::api::Verdict;

    use super::*;

    #[test]
    fn names_are_told_from_formulas() {
        for (line, name, sequent) in [
            ("de Morgan 1: A |- A", Some("de Morgan 1"), "A |- A"),
            ("Ex 1.2(a): forall x: P(x)", Some("Ex 1.2(a)"), "forall x: P(x)"),
            ("some hard ones: A", Some("some hard ones"), "A"),
            ("U\u{308}bung 1: A", Some("U\u{308}bung 1"), "A"),
            ("2b) A", Some("2b"), "A"),
            ("(3)\tA", Some("3"), "A"),
            ("c) A # the easy one", Some("c"), "A"),
            ("forall x: P(x)", None, "forall x: P(x)"),
            ("not exists x: P(x)", None, "not exists x: P(x)"),
            ("∀x: P(x)", None, "∀x: P(x)"),
            ("AxEy: Rxy", None, "AxEy: Rxy"),
            ("A:|-: A", None, "A:|-: A"),
            ("(x) Fx", None, "(x) Fx"),
            ("\"a # b\" |- A", None, "\"a # b\" |- A"),
        ] {
            let row = row(1, line).unwrap();
            assert_eq!((row.name.as_deref(), row.sequent.as_deref()), (name, Ok(sequent)));
        }
    }

    #[test]
    fn comments_and_blank_lines_keep_the_numbering() {
        let rows = rows("# Sheet 1\n\n% old\n// older\nA |- B  # Invalid\nA # no\nPart two:\n");
        let found: Vec<_> =
            rows.iter().map(|row| (row.line, row.stated, row.sequent.is_ok())).collect();
        assert_eq!(found, [(5, Some(Verdict::Invalid), true), (6, None, true), (7, None, false)]);
    }
}
