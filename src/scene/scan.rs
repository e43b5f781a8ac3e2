//! A scene's scan, and comparing it with its part.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::analysis::compare::{self, Options};
use crate::error::{Place, Result};
use crate::model::{Finding, Part, Units};
use crate::parts::BuildContext;
use crate::read::Scan;
use crate::text::is_default;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScanSpec {
    /// A table of points, or an STL, PLY or OBJ file.
    pub points: String,
    /// Which part it is of, from 1. Without it, the first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub part: Option<usize>,
    /// If false, it stays where it is.
    #[serde(default = "yes", skip_serializing_if = "Clone::clone")]
    pub align: bool,
    /// The deviation that is allowed on either side.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// They overrule the file's, and any guess.
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Option<Units>,
}

fn yes() -> bool {
    true
}

impl ScanSpec {
    pub fn new(points: String) -> Self {
        Self { points, part: None, align: true, tolerance: None, units: None }
    }
}

/// A scan that has been read.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Scanned {
    pub place: Place,
    pub scan: Arc<Scan>,
    pub options: Options,
}

impl Scanned {
    /// A scanner sees the outside of a layered part, so that becomes the part.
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
            compare::compare(&part, &self.scan, self.options, |fraction| context.compared(fraction))
                .map_err(|error| error.or_at(&self.place))?;
        let mut part = Arc::unwrap_or_clone(part);
        part.findings.extend(note.into_iter().chain(findings));
        part.fields.scan = Some(Arc::new(comparison));
        Ok(part)
    }
}
