//! Sheets: one sequent a line, with comments and optional names.

use sequent_client::api::Verdict;

use super::problem::{Row, stated_verdict};

pub fn rows(text: &str) -> Vec<Row> {
    (1..).zip(text.lines()).filter_map(|(number, line)| row(number, line)).collect()
}

fn row(line: usize, text: &str) -> Option<Row> {
    let (text, comment) = split_comment(text.trim());
    if text.is_empty() {
        return None;
    }
    let text =
        ["* ", "• ", "•\t"].iter().find_map(|dot| text.strip_prefix(dot)).unwrap_or(text).trim();
    let (name, sequent) =
        split_name(text).map_or((None, text), |(name, rest)| (Some(name), rest.trim()));
    let stated = status_in(comment);
    let sequent = match sequent {
        "" => Err("this line has a name but no sequent: start a heading with #".into()),
        _ if text.starts_with("- ") => {
            Err("this dash could be a bullet or a negation: remove it, or write ~".into())
        }
        _ => Ok(sequent.into()),
    };
    Some(Row { line, name: name.map(Into::into), stated, sequent })
}

/// The status in `invalid`, `Status: valid` or `invalid (the converse)`, but not in `valid if …`.
fn status_in(comment: &str) -> Option<Verdict> {
    let comment = comment.to_lowercase();
    let claim = ["status:", "expected:"].iter().find_map(|key| comment.strip_prefix(key));
    let claim =
        claim.unwrap_or(&comment).split(['(', '.', ',', ';', ':', '!', '-', '–']).next()?.trim();
    stated_verdict(claim).ok()?.filter(|_| claim.ends_with("valid"))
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
        && is_name(name, rest)
        && !rest.starts_with(['|', '.', ':', '='])
    {
        return Some((name, rest));
    }
    let (first, rest) = line.split_once(char::is_whitespace)?;
    if let Some(label) = label(first, rest.trim_start()) {
        return Some((label, rest));
    }
    // `Exercise 3.`
    let (second, rest) = rest.split_once(char::is_whitespace)?;
    second.strip_suffix(['.', ')']).filter(|number| is_number(number))?;
    let name = line[..line.len() - rest.len()].trim_end().trim_end_matches(['.', ')']);
    first.chars().all(char::is_alphabetic).then_some((name, rest))
}

fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
}

/// The inside of `3.`, `Q1.`, `b)`, `(a)` or `(ii)`, but not of the `(x)` or `Ax.` that binds `x`.
fn label<'a>(word: &'a str, rest: &str) -> Option<&'a str> {
    let label = word.strip_suffix(['.', ')'])?;
    let Some(inner) = label.strip_prefix('(') else {
        let is_word = !label.is_empty() && label.chars().all(char::is_alphanumeric);
        return (is_number(label) || is_word && !ends_in_quantifier(label)).then_some(label);
    };
    let is_roman = inner.len() > 1 && inner.chars().all(|c| "ivx".contains(c));
    let starts_formula = rest
        .starts_with(|c: char| c.is_alphanumeric() || "([¬~∀∃⊢\\$".contains(c))
        && !rest.starts_with("v ");
    let is_letter = matches!(inner.as_bytes(), [b'a'..=b'o']) && starts_formula;
    (is_number(inner) || is_roman || is_letter).then_some(inner)
}

fn ends_in_quantifier(name: &str) -> bool {
    matches!(name.as_bytes(), [.., b'A' | b'E', b'u'..=b'z'])
}

fn is_name(name: &str, rest: &str) -> bool {
    let words: Vec<_> = name.split([' ', '(']).collect();
    let has_quantifier = words.windows(2).any(|pair| {
        let letters = pair[1].chars().filter(|c| c.is_alphabetic()).count();
        let is_variable = pair[1].starts_with(char::is_alphabetic)
            && (letters == 1 || words.len() == 2 && rest.contains(&format!("({})", pair[1])));
        match &*pair[0].trim_start_matches('-').to_lowercase() {
            "forall" | "exists" => letters > 0,
            "exist" | "all" | "some" | "every" | "each" | "ex" | "is" | "a" | "e" => is_variable,
            _ => false,
        }
    });
    let is_accent = |c| ('\u{300}'..='\u{331}').contains(&c);
    name.starts_with(char::is_alphanumeric)
        && !name.ends_with(' ')
        && name.chars().all(|c| c.is_alphanumeric() || is_accent(c) || " ._-–+/()'’§".contains(c))
        && !has_quantifier
        && !ends_in_quantifier(name)
}

#[cfg(test)]
mod tests {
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
            ("(a) p", Some("a"), "p"),
            ("(ii) p", Some("ii"), "p"),
            ("Q1. p", Some("Q1"), "p"),
            ("A) p", Some("A"), "p"),
            ("Ex 3. p", Some("Ex 3"), "p"),
            ("Ex 4b: p", Some("Ex 4b"), "p"),
            ("• p", None, "p"),
            ("(a) = b", None, "(a) = b"),
            ("Ax. P(x)", None, "Ax. P(x)"),
            ("all men: Mortal(men)", None, "all men: Mortal(men)"),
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
    fn a_status_may_have_a_remark_and_a_dash_is_in_doubt() {
        let comments =
            ["invalid (the converse)", "Status: invalid.", "not valid", "valid if finite"];
        let invalid = Some(Verdict::Invalid);
        assert_eq!(comments.map(status_in), [invalid, invalid, invalid, None]);
        assert!(row(1, "- p, q |- p").unwrap().sequent.is_err());
    }

    #[test]
    fn comments_and_blank_lines_keep_the_numbering() {
        let rows = rows("# Sheet 1\n\n% old\n// older\nA |- B  # Invalid\nA # no\nPart two:\n");
        let found: Vec<_> =
            rows.iter().map(|row| (row.line, row.stated, row.sequent.is_ok())).collect();
        assert_eq!(found, [(5, Some(Verdict::Invalid), true), (6, None, true), (7, None, false)]);
    }
}
