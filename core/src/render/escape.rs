//! Users' text, made harmless for each kind of output.

use std::fmt::Write;

/// TeX reads a line into a buffer of fixed size, so long formulas are spread over several.
const LATEX_LINE_BYTES: usize = 400;

/// `text` without characters that steer a terminal, turn the direction of writing, or break XML.
pub fn printable(text: &str) -> String {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(steers, "\u{fffd}")
}

/// `text` as the content of an XML element or attribute.
pub fn xml(text: &str) -> String {
    let escaped = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.replace('"', "&quot;").replace('\'', "&#39;")
}

/// Canonical text for LaTeX's math mode. It needs no package.
pub fn latex_math(text: &str) -> String {
    let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
    let (mut out, mut rest) = (String::new(), text);
    let (mut after_quantifier, mut line_start) = (false, 0);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => quoted_length(rest),
            _ if in_word(first) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        match (first, sign(first)) {
            (' ', _) if after_quantifier => out.push_str("\\,"),
            (' ', _) if out.len() - line_start > LATEX_LINE_BYTES => {
                out.push_str(" \n");
                line_start = out.len();
            }
            (' ' | '(' | ')' | ',' | '=' | '+' | '*' | '<' | '>', _) => out.push(first),
            (_, Some(command)) => out.push_str(command),
            _ => out.push_str(&latex_name(token)),
        }
        after_quantifier = matches!(first, '∀' | '∃') || (after_quantifier && first != ' ');
    }
    out
}

/// The length of the quoted name that starts `text`.
fn quoted_length(text: &str) -> usize {
    let mut escaped = true;
    let closes = |c| {
        !std::mem::replace(&mut escaped, false) && {
            escaped = c == '\\';
            c == '"'
        }
    };
    text.find(closes).map_or(text.len(), |end| end + 1)
}

/// Any name for LaTeX's math mode. A character that pdflatex lacks shows as its code point.
pub fn latex_name(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    let primes = &name[stem.len()..];
    let is_index = |index: &str| !index.is_empty() && index.bytes().all(|b| b.is_ascii_digit());
    let (stem, index) = match stem.rsplit_once('_') {
        Some((stem, index)) if is_index(index) => (stem, format!("_{{{index}}}")),
        _ => (stem, String::new()),
    };
    let mut letters = String::new();
    stem.chars().for_each(|c| write_letter(&mut letters, c));
    if stem.chars().count() == 1 || is_index(stem) {
        format!("{letters}{index}{primes}")
    } else {
        format!("\\mathit{{{letters}}}{index}{primes}")
    }
}

fn write_letter(out: &mut String, c: char) {
    let _ = match (c, greek(c), sign(c)) {
        _ if c.is_ascii_alphanumeric() => write!(out, "{c}"),
        (_, Some(letter), _) => write!(out, "{{\\{letter}}}"),
        (_, _, Some(command)) => write!(out, "{{{command}}}"),
        (' ', ..) => write!(out, "\\ "),
        // The typewriter font has every printable character of ASCII at its own code.
        _ if c.is_ascii_graphic() => write!(out, "\\mbox{{\\ttfamily\\char{}}}", c as u32),
        ('À'..='ÿ', ..) if !"ÐðÞþ×÷".contains(c) => write!(out, "\\mbox{{\\itshape {c}}}"),
        _ => write!(out, "\\mbox{{\\scriptsize[U+{:04X}]}}", c as u32),
    };
}

fn sign(c: char) -> Option<&'static str> {
    Some(match c {
        '¬' => "\\lnot ",
        '∧' => "\\land ",
        '∨' => "\\lor ",
        '→' => "\\to ",
        '↔' => "\\leftrightarrow ",
        '∀' => "\\forall ",
        '∃' => "\\exists ",
        '≠' => "\\neq ",
        '⊤' => "\\top ",
        '⊥' => "\\bot ",
        '⊢' => "\\vdash ",
        '≤' => "\\leq ",
        '≥' => "\\geq ",
        '∈' => "\\in ",
        '⊆' => "\\subseteq ",
        _ => return None,
    })
}

fn greek(c: char) -> Option<&'static str> {
    const LETTERS: &str = "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
    const COMMANDS: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu \
        xi pi rho varsigma sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma \
        Upsilon Phi Psi Omega";
    LETTERS.chars().zip(COMMANDS.split(' ')).find(|(letter, _)| *letter == c).map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_math() {
        assert_eq!(latex_math("∀x ¬Rain(x, c_1')"), r"\forall x\,\lnot \mathit{Rain}(x, c_{1}')");
        assert_eq!(
            latex_math("Ω(ω) ⊢ 大"),
            r"{\Omega}({\omega}) \vdash  \mbox{\scriptsize[U+5927]}"
        );
    }

    #[test]
    fn names_cannot_bring_in_commands_or_markup() {
        let math = latex_math(r#"P("\\input{x} \" $%#&^~")"#);
        assert!(
            !math.contains(r"\input") && !math.contains(['$', '%', '#', '&', '^', '~']),
            "{math}"
        );
        assert!(math.ends_with("})"), "{math}");
        assert_eq!(xml("<a b='\"'>&\u{1b}"), "&lt;a b=&#39;&quot;&#39;&gt;&amp;\u{fffd}");
    }
}
