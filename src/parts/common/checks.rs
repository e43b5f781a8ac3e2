//! Range checks of the numbers in a part's description. Each returns the value, or an error that names its field.

use crate::error::{Error, Result};
use crate::text::significant;

/// No part comes near this size in any unit, and its powers still fit an `f64`.
const LARGEST: f64 = 1e9;

/// Accepts a number of an ordinary size. That excludes infinity and NaN.
pub fn finite(name: &str, value: f64) -> Result<f64> {
    checked(name, value, value.abs() < LARGEST, "Give a number of an ordinary size.")
}

/// Accepts a number above 0 that is large enough to divide by.
pub fn positive(name: &str, value: f64) -> Result<f64> {
    checked(
        name,
        finite(name, value)?,
        value > 1.0 / LARGEST,
        if value > 0.0 { "Give a number of an ordinary size." } else { "Give a number above 0." },
    )
}

/// Accepts 0, or a positive number of an ordinary size.
pub fn not_negative(name: &str, value: f64) -> Result<f64> {
    checked(name, finite(name, value)?, value >= 0.0, "Give 0 or more.")
}

/// Accepts `value` if `is_valid`. Otherwise the error says that the field `name` cannot have it, and gives `remedy`.
pub fn checked(name: &str, value: f64, is_valid: bool, remedy: &str) -> Result<f64> {
    if is_valid { Ok(value) } else { Err(Error::new(format!("`{name}` cannot be {}", significant(value, 9)), remedy)) }
}
