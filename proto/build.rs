//! Generates the messages and stubs.

fn main() {}
