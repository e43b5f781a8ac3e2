//! A duct: the passage that cross-sections sweep along a spine. It is built like a swept `mandrel`.

mod builder;
mod spec;

pub use spec::DuctSpec;
