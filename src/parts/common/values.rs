//! Range checks of the numbers in a part's description. Each error names the field, and returns the value if it is good.

use crate::error::{Error, Result};
use crate::text::significant;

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
