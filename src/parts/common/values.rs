//! What a scene's description of a part refers to, and checks of the numbers in it.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::read::Content;
use crate::text::significant;

/// What the files of a description hold, by their names as written.
pub type Tables = BTreeMap<String, Content>;

/// How a file that a description names is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReadAs {
    ByContent,
    AsContour,
    AsLayup,
    AsProfile,
}

/// No part comes near this in any unit, and its powers still fit an `f64`.
const LARGEST: f64 = 1e9;

pub fn finite(name: &str, value: f64) -> Result<f64> {
    checked(name, value, value.abs() < LARGEST, "Give a number of an ordinary size.")
}

pub fn positive(name: &str, value: f64) -> Result<f64> {
    checked(
        name,
        finite(name, value)?,
        value > 1.0 / LARGEST,
        if value > 0.0 { "Give a number of an ordinary size." } else { "Give a number above 0." },
    )
}

pub fn not_negative(name: &str, value: f64) -> Result<f64> {
    checked(name, finite(name, value)?, value >= 0.0, "Give 0 or more.")
}

pub fn checked(name: &str, value: f64, is_good: bool, remedy: &str) -> Result<f64> {
    if is_good { Ok(value) } else { Err(Error::new(format!("`{name}` cannot be {}", significant(value, 9)), remedy)) }
}
