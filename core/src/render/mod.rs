//! Pictures as text, LaTeX and SVG.

pub mod escape;
