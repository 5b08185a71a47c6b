//! A countermodel as tables.

use std::io::{self, Write};

use itertools::Itertools;
use sequent_client::api::{Countermodel, Function, InfiniteCountermodel, Relation};

use crate::output::{QUIET, plain, table};

/// Prints whichever of the two is there.
pub fn print(
    out: &mut impl Write,
    finite: Option<&Countermodel>,
    infinite: Option<&InfiniteCountermodel>,
) -> io::Result<()> {
    if let Some(infinite) = infinite {
        writeln!(out, "\ninfinite countermodel: {}", plain(&infinite.description))?;
    }
    let Some(model) = finite else { return Ok(()) };
    let size = model.size as usize;
    let domain = if size == 1 { "the element" } else { "the elements" };
    let kind = if model.smallest { "a smallest countermodel" } else { "a countermodel" };
    writeln!(out, "\n{kind}, with {domain} {}:", (0..size).join(", "))?;
    let constants = model.functions.iter().filter(|function| function.arity == 0);
    let constants = constants
        .map(|constant| format!("{} = {}", plain(&constant.name), constant.values.iter().join("")));
    let propositions = model.relations.iter().filter(|relation| relation.arity == 0);
    let propositions = propositions
        .map(|relation| format!("{} is {}", plain(&relation.name), !relation.tuples.is_empty()));
    for line in [constants.format(", ").to_string(), propositions.format(", ").to_string()] {
        if !line.is_empty() {
            writeln!(out, "  {line}")?;
        }
    }
    let relations = model
        .relations
        .iter()
        .filter(|relation| relation.arity > 0)
        .map(|relation| relation_rows(relation, size));
    let functions = model
        .functions
        .iter()
        .filter(|function| function.arity > 0)
        .map(|function| function_rows(function, size));
    relations
        .chain(functions)
        .try_for_each(|rows| writeln!(out).and_then(|()| table(out, "  ", &rows)))
}

fn relation_rows(relation: &Relation, size: usize) -> Vec<Vec<String>> {
    if relation.arity > 2 {
        let mut tuples =
            relation.tuples.iter().map(|tuple| format!("({})", tuple.elements.iter().join(", ")));
        return vec![vec![format!("{} = {{{}}}", plain(&relation.name), tuples.join(", "))]];
    }
    let mut cells = vec!["·".to_string(); size.pow(relation.arity)];
    for tuple in &relation.tuples {
        let position =
            tuple.elements.iter().fold(0, |position, &element| position * size + element as usize);
        cells.get_mut(position).into_iter().for_each(|cell| *cell = "✓".into());
    }
    grid(&relation.name, relation.arity, size, &cells)
}

fn function_rows(function: &Function, size: usize) -> Vec<Vec<String>> {
    grid(
        &function.name,
        function.arity,
        size,
        &function.values.iter().map(u32::to_string).collect_vec(),
    )
}

/// A column for each last argument, and a row for each choice of the others.
fn grid(name: &str, arity: u32, size: usize, cells: &[String]) -> Vec<Vec<String>> {
    let quiet = |text: String| format!("{QUIET}{text}{QUIET:#}");
    let header =
        [quiet("x".into())].into_iter().chain((0..size).map(|element| quiet(element.to_string())));
    let leading = (1..arity).map(|_| 0..size).multi_cartesian_product();
    let rows = leading.zip(cells.chunks(size.max(1))).map(|(arguments, cells)| {
        let arguments = arguments.iter().map(|element| format!("{element}, ")).join("");
        [format!("{}({arguments}x)", plain(name))]
            .into_iter()
            .chain(cells.iter().cloned())
            .collect()
    });
    [header.collect()].into_iter().chain(rows).collect()
}
