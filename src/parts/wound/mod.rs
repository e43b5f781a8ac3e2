//! A filament-wound part.
//!
//! Each `layer` is wound on the surface that those before it left. Its path is first planned on a body of revolution
//! (`planning`), and then becomes the tape's `courses`. A mandrel of any other shape is planned on its
//! `equivalent_body`, and the path is carried over and moved until it slips least (`relax`). `findings` reports what
//! goes wrong, and `layup` takes the layers from a file.
//!
//! Of the other kinds this uses only `mandrel`.

mod builder;
mod courses;
mod equivalent_body;
mod findings;
mod layer;
mod layup;
mod planning;
mod relax;
mod spec;

pub use spec::{Closing, Winding, WindingSpec, WoundSpec};
