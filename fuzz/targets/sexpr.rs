//! The S-expressions and the status lines of solvers.
#![no_main]

use sequent_core::smt::{Status, sexpr};

libfuzzer_sys::fuzz_target!(|reply: &str| {
    if Status::read(reply) == Ok(Status::Unsat) {
        assert!(reply.contains("unsat"));
    }
    match sexpr::parse(reply) {
        Ok(items) => assert!(items.iter().all(|item| reply.get(item.span.clone()).is_some())),
        Err(error) => assert!(reply.get(error.at..=error.at).is_some()),
    }
});
