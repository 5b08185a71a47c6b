//! Pictures as text, LaTeX and SVG.

pub mod escape;
pub mod proof;
pub mod structure;
