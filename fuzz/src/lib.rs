//! What must hold of any text, whatever its notation.

use sequent_core::syntax::{self, Latex, Layout, Notation, ReadOptions, Sequent};

/// Reads `text`. Every span must lie in it, and whatever is read must print and read back.
pub fn read(text: &str, notation: Option<Notation>) {
    let reading = match syntax::read(text, &ReadOptions { notation, ..Default::default() }) {
        Ok(reading) => reading,
        Err(error) => {
            assert!(text.get(error.span).is_some());
            return assert!(!error.message.contains(char::is_control));
        }
    };
    assert!(reading.notes.iter().all(|note| text.get(note.span.clone()).is_some()));
    let sequent = reading.sequent;
    let layout = Layout::of(&sequent);
    assert_eq!(layout.text.parse(), Ok(sequent.clone()), "{}", layout.text);
    assert_eq!(layout.occurrences().len(), layout.parts.len());
    assert!(!Latex(&sequent).to_string().contains(char::is_control));
    for export in [syntax::to_tptp(&sequent), syntax::to_smtlib(&sequent)] {
        assert!(export.parse::<Sequent>().is_ok(), "{export}");
    }
}
