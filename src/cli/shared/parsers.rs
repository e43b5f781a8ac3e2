//! Parsers for the values of flags.

use std::path::{Path, PathBuf};

use crate::text::numbers;

/// A flag's parser for an output file that must have `extension`.
pub fn ending_in(extension: &'static str) -> impl Fn(&str) -> std::result::Result<PathBuf, String> + Clone {
    move |text| match Path::new(text).extension() {
        Some(found) if found.eq_ignore_ascii_case(extension) => Ok(text.into()),
        _ => Err(format!("this command writes .{extension} files")),
    }
}

pub fn finite(text: &str) -> std::result::Result<f64, String> {
    numbers(text).filter(|values| values.len() == 1).map(|values| values[0]).ok_or_else(|| "expected a number".into())
}

pub fn positive(text: &str) -> std::result::Result<f64, String> {
    finite(text).ok().filter(|value| *value > 0.0).ok_or_else(|| "expected a positive number".into())
}
