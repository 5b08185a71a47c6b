//! Names that were likely meant otherwise.

use std::collections::HashMap;

use super::quantifiers::types_refused;
use crate::syntax::Span;
use crate::syntax::builder::{Builder, FirstUse, Result, Role, excerpt};

/// Greek and Cyrillic letters that look like Latin ones, and those Latin letters.
const LOOKALIKES: [&str; 2] =
    ["ΑΒΕΖΗΙΚΜΝΟΡΤΧοАВЕКМНОРСТХаеорсух", "abezhikmnoptxoabekmhopctxaeopcyx"];

/// Looks at the symbols of a finished sequent. `labels` are the names that stood before a colon.
pub fn check_names(builder: &mut Builder, labels: &HashMap<&str, Span>) -> Result<()> {
    let mut by_looks = HashMap::new();
    let symbols = builder.symbols();
    let is_proposition = |first: &FirstUse| (first.role, first.arity) == (Role::Relation, 0);
    let has_small_propositions = (symbols.iter())
        .any(|(name, first)| is_proposition(first) && matches!(name.as_bytes(), [b'a'..=b'z']));
    for (name, first) in symbols {
        let looks_like_truth = matches!(&*name, "top" | "bot" | "bottom" | "falsum")
            || has_small_propositions && matches!(&*name, "T" | "F");
        if looks_like_truth && is_proposition(&first) {
            let message = format!(
                "{name} is a proposition like any other: for true and false, write ⊤ and ⊥"
            );
            builder.note(message, first.span.clone());
        }
        if let Some(twin) = by_looks.insert((looks(&name), first.role, first.arity), name.clone()) {
            let (twin, name) = (excerpt(&twin), excerpt(&name));
            let message = format!("{twin} and {name} look alike, but are different names");
            builder.note(message, first.span.clone());
        }
        if (first.role, first.arity) != (Role::Function, 0) {
            continue;
        }
        // The label was a declaration, as in `a : U`.
        if let Some(declaration) = labels.get(&*name) {
            return Err(types_refused(declaration.clone()));
        }
        if builder.was_bound(&name) {
            let name = excerpt(&name);
            let message = format!(
                "one {name} is outside the reach of the quantifier for {name}, so it is read as a \
                 constant: to bind it, put brackets around all that the quantifier should cover"
            );
            builder.note(message, first.span);
        } else if name.ends_with('\'') && builder.was_bound(name.trim_end_matches('\'')) {
            let message =
                format!("{} is a constant of its own: for a successor, write s(x)", excerpt(&name));
            builder.note(message, first.span);
        } else if matches!(&*name, "x" | "y" | "z") {
            builder.note(
                format!("no quantifier binds {name}, so it is read as a constant"),
                first.span,
            );
        }
    }
    Ok(())
}

/// What is left of a name without letter case, alphabet and the style of its subscript.
fn looks(name: &str) -> String {
    let plain = |c: char| match c {
        _ if c.is_ascii() => c.to_ascii_lowercase(),
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10).unwrap_or(c),
        _ => LOOKALIKES[0]
            .chars()
            .zip(LOOKALIKES[1].chars())
            .find(|pair| pair.0 == c)
            .map_or(c, |pair| pair.1),
    };
    name.chars().filter(|&c| c != '_').map(plain).collect()
}
