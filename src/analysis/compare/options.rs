//! The settings of a comparison with a scan.

use crate::model::Units;

/// How a scan is compared with a part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CompareOptions {
    /// Whether the scan is moved to its best fit. If not, it stays where it is.
    pub align: bool,
    /// The deviation that is allowed on either side. The default is about a thousandth of the part's size.
    pub tolerance: Option<f64>,
    /// The units of the scan. They overrule its file and any guess.
    pub scan_units: Option<Units>,
    /// The units of the part.
    pub units: Units,
}
