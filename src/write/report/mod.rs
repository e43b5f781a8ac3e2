//! The report: one HTML page with a model's figures, findings, charts and tables, which needs no other file.
//!
//! This folder only lays things out. What is said of each kind of part comes from `analysis::summary` and
//! `analysis::charts`, and the pictures from `figure`.

mod contents;
mod figures;
mod html;
mod input_files;

pub use contents::Report;
