//! TODO

pub mod files;
pub mod gallery;
pub mod help;
mod outputs;
