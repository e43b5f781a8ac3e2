//! Parsers for the values of flags. Their errors complete clap's "invalid value" message.

use std::path::{Path, PathBuf};

use crate::text::numbers;

/// A parser for the path of an output file, which must have `extension`.
pub fn ending_in(extension: &'static str) -> impl Fn(&str) -> std::result::Result<PathBuf, String> + Clone {
    move |text| match Path::new(text).extension() {
        Some(found) if found.eq_ignore_ascii_case(extension) => Ok(text.into()),
        _ => Err(format!("this command writes .{extension} files")),
    }
}

/// Parses one finite number.
pub fn finite(text: &str) -> std::result::Result<f64, String> {
    numbers(text).filter(|values| values.len() == 1).map(|values| values[0]).ok_or_else(|| "expected a number".into())
}

/// Parses one finite number above zero.
pub fn positive(text: &str) -> std::result::Result<f64, String> {
    finite(text).ok().filter(|value| *value > 0.0).ok_or_else(|| "expected a positive number".into())
}
