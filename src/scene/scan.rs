//! A scene's scan, and comparing it with its part.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::analysis::compare::{self, CompareOptions};
use crate::error::{Place, Result};
use crate::model::{Finding, Part, Units};
use crate::parts::BuildContext;
use crate::read::Scan;
use crate::text::is_default;

/// A scan to compare with a part of the scene.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ScanSpec {
    /// The path of a table of points, or of an STL, PLY or OBJ file.
    pub points: String,
    /// The part that was scanned, counted from 1. The default is the first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub part: Option<usize>,
    /// Whether the scan is moved onto the part by a best fit, as it is by default.
    #[serde(default = "default_align", skip_serializing_if = "Clone::clone")]
    pub align: bool,
    /// The deviation that is allowed on either side. The default is about a thousandth of the part's size.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// The units of the scan, which overrule those that its file states or its size suggests.
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Option<Units>,
}

fn default_align() -> bool {
    true
}

impl ScanSpec {
    /// A scan of the first part, with every default.
    pub fn new(points: String) -> Self {
        Self { points, part: None, align: true, tolerance: None, units: None }
    }
}

/// A scan that has been read.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Scanned {
    pub place: Place,
    pub scan: Arc<Scan>,
    pub options: CompareOptions,
}

impl Scanned {
    /// The part with the comparison among its fields.
    ///
    /// A scanner sees only the outside of a layered part, so that surface takes the place of the part.
    pub fn compared(&self, whole: Part, context: &BuildContext) -> Result<Part> {
        let outside = whole.layers().map(|body| match body.laminate {
            Some(_) => whole.without_layers(),
            None => Part {
                findings: whole.findings.clone(),
                ..whole.surface_at(body.layers.len() as f64).unwrap_or_else(|| whole.clone())
            },
        });
        let note = outside
            .as_ref()
            .map(|_| Finding::assumption("the part has layers, so its outer surface is compared and shown"));
        let part = Arc::new(outside.unwrap_or(whole));
        let (comparison, findings) =
            compare::compare(&part, &self.scan, self.options, |fraction| context.record_comparison(fraction))
                .map_err(|error| error.or_at(&self.place))?;
        let mut part = Arc::unwrap_or_clone(part);
        part.findings.extend(note.into_iter().chain(findings));
        part.fields.scan = Some(Arc::new(comparison));
        Ok(part)
    }
}
