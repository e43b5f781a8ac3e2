//! Loading and saving the curve that is edited.

use std::path::Path;

use crate::error::Result;
use crate::model::Units;
use crate::output;
use crate::parts::Tables;
use crate::parts::curve::CurveSpec;
use crate::parts::mandrel::PlanePoints;
use crate::read::{self, Files};
use crate::write::{Format, polyline};

/// What the editor asks a file's name for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CurveFile {
    Load,
    SavePoints,
    SaveResult,
}

impl CurveFile {
    /// Gives notes for the user. Loaded points are listed in the scene, so editing them leaves their file alone.
    pub fn carry_out(
        self,
        path: &Path,
        curve_spec: &mut CurveSpec,
        tables: &Tables,
        is_section: bool,
        units: Units,
    ) -> Result<Vec<String>> {
        let text = match self {
            Self::Load => {
                let mut data = read::read_contour(path, &mut Files::default())?;
                data.scale(data.units.map_or(1.0, |own| own.in_metres() / units.in_metres()));
                let (curve, _) = CurveSpec::new(PlanePoints::File(String::new()))
                    .given(&[(String::new(), data.content)].into(), false)?;
                *curve_spec = curve_spec.listing(&curve);
                return Ok(data.findings.into_iter().map(|finding| finding.text).collect());
            }
            Self::SavePoints => polyline::csv(&curve_spec.given(tables, is_section)?.0, true),
            Self::SaveResult => {
                let curve = curve_spec.densified(tables, is_section)?.1.curve;
                if Format::of(path) == Some(Format::Dxf) {
                    polyline::dxf(&curve, units)
                } else {
                    polyline::csv(&curve, false)
                }
            }
        };
        output::write(path, text.as_bytes()).map(|()| Vec::new())
    }
}
