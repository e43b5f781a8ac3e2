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

/// A request from the curve editor that needs a file's name from the user.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CurveFile {
    /// Replace the input points by those of a table of x and y.
    Load,
    /// Save the input points and their corners as CSV.
    SavePoints,
    /// Save the dense curve, as DXF if the name ends so and otherwise as CSV.
    SaveResult,
}

impl CurveFile {
    /// Loads or saves the file at `path`, and returns notes for the user. The other arguments are the editor's.
    ///
    /// Loaded points are copied into `spec`, so editing them later leaves their file alone.
    pub fn carry_out(
        self,
        path: &Path,
        spec: &mut CurveSpec,
        tables: &Tables,
        is_section: bool,
        units: Units,
    ) -> Result<Vec<String>> {
        let text = match self {
            Self::Load => {
                let mut data = read::read_contour(path, &mut Files::default())?;
                data.scale(data.units.map_or(1.0, |file_units| file_units.in_metres() / units.in_metres()));
                // The points are read as those of a scene that names this file, so they get the same checks.
                let loaded: Tables = [(String::new(), data.content)].into();
                let (curve, _) = CurveSpec::new(PlanePoints::File(String::new())).input_polyline(&loaded, false)?;
                *spec = spec.with_listed_points(&curve);
                return Ok(data.findings.into_iter().map(|finding| finding.text).collect());
            }
            Self::SavePoints => polyline::csv(&spec.input_polyline(tables, is_section)?.0, true),
            Self::SaveResult => {
                let curve = spec.densified(tables, is_section)?.1.curve;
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
