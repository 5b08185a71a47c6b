//! A finite structure as tables, SVG and Graphviz DOT.

mod curve;
mod dot;
mod layout;
mod scene;
mod svg;
mod table;

pub use dot::dot;
pub use svg::svg;
pub use table::text;
