//! The report in a terminal.

use std::io::{self, Write};

use anstyle::Style;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::Report;
use super::findings::{self, Finding};
use super::tables::{ANSWERS, CHANGES, COSTS, Column, Named, SETUP};
use crate::output::{self, BAD, QUIET, plain};

/// The other forms list them all.
const ITEMS_SHOWN: usize = 12;
/// A longer cell, such as the options of a race, would wrap.
const CELL_CHARS: usize = 68;

pub fn print(out: &mut impl Write, report: &Report) -> io::Result<()> {
    writeln!(out, "{}", plain(&report.caption()))?;
    for columns in [SETUP, ANSWERS, COSTS] {
        table(out, columns, &report.statistics)?;
    }
    if let Some(comparison) = &report.comparison {
        writeln!(
            out,
            "\nbeside the earlier benchmark (problems in both: {})",
            comparison.problems
        )?;
        table(out, CHANGES, &comparison.engines)?;
    }
    writeln!(out)?;
    for Finding { heading, items, is_alarming } in findings::of(report) {
        let style = if is_alarming { BAD } else { QUIET };
        let shown = items.iter().take(ITEMS_SHOWN).join(", ");
        let more = items.len().checked_sub(ITEMS_SHOWN).filter(|more| *more > 0);
        let more = more.map(|more| format!(" and {more} more")).unwrap_or_default();
        writeln!(out, "{style}{}:{style:#} {}{more}", plain(&heading), plain(&shown))?;
    }
    Ok(())
}

fn table<T: Named>(out: &mut impl Write, columns: &[Column<T>], items: &[T]) -> io::Result<()> {
    let mut rows = vec![vec![format!("{QUIET}engine{QUIET:#}")]];
    rows.extend(items.iter().map(|item| vec![plain(item.name()).into()]));
    for column in columns {
        let values = items.iter().map(column.value).collect_vec();
        let cells = values.iter().map(|value| {
            (shortened(&value.shown()), if value.is_alarming() { BAD } else { Style::new() })
        });
        let cells = [(column.title.into(), QUIET)].into_iter().chain(cells).collect_vec();
        // Numbers stand to the right.
        let is_text = values.iter().any(|value| value.is_text());
        let widest = cells.iter().map(|(text, _)| text.width()).max().filter(|_| !is_text);
        for (row, (text, style)) in rows.iter_mut().zip(cells) {
            let padding = " ".repeat(widest.map_or(0, |widest| widest - text.width()));
            row.push(format!("{padding}{style}{text}{style:#}"));
        }
    }
    writeln!(out)?;
    output::table(out, "", &rows)
}

fn shortened(text: &str) -> String {
    let cut = if text.chars().count() > CELL_CHARS { "…" } else { "" };
    format!("{:.CELL_CHARS$}{cut}", plain(text))
}
