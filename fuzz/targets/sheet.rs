//! The files that the command reads: encodings, sheets, tables, and the includes of TPTP.
#![no_main]

// The modules belong to a program, so they are compiled again here. Two stand-ins spare them gRPC.
extern crate self as sequent_client;

mod api {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Verdict {
        Valid,
        Invalid,
    }

    #[derive(Clone, Copy, Debug)]
    pub struct ReadOptions;
}

#[path = "../../client/src/bin/sequent/input"]
#[allow(dead_code)]
mod input {
    pub mod encoding;
    mod problem;
    mod records;
    pub mod sheet;
    pub mod table;
    pub mod tptp;
}

use input::{encoding, sheet, table, tptp};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(encoding::Decoded { text, .. }) = encoding::decode(bytes, None) else { return };
    let lines = text.split('\n').count();
    for rows in [sheet::rows(&text), table::rows(&text).unwrap_or_default()] {
        assert!(rows.is_sorted_by(|earlier, later| earlier.line < later.line));
        assert!(rows.iter().all(|row| (1..=lines).contains(&row.line)));
    }
    let statements = tptp::statements(&text);
    assert!(statements.iter().all(|found| found.include().is_none() || found.name().is_none()));
    let blanked = tptp::blanked(&text, statements.into_iter().map(|found| found.span));
    assert_eq!(blanked.split('\n').count(), lines);
    std::hint::black_box((tptp::recognises(&text), tptp::stated(&text)));
});
