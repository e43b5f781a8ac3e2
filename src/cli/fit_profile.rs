//! `loftwind fit-profile`: fits Bezier curves to the points of a plane profile.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::shared::{ending_in, finite, positive, print, print_finding, print_json};
use crate::analysis::outputs::profile_points;
use crate::error::{Place, Result};
use crate::geometry::Circle;
use crate::model::Profile;
use crate::output;
use crate::parts::Tables;
use crate::parts::blade::EdgeRadii;
use crate::parts::profile::{self, EdgeAngles, Optimiser, ProfileSpec};
use crate::read::{self, Files};
use crate::scene::{Loader, PartSpec};
use crate::text::{counted, significant};

#[derive(Debug, Args)]
pub struct FitProfile {
    /// x, y points of the upper half of a symmetric profile, an airfoil file, or a scene with a profile
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// How far the worst point may lie from the curve, in the units of the points [default: 0.015 % of the chord]
    #[arg(long, value_parser = positive)]
    tolerance: Option<f64>,
    /// The chord of a symmetric profile that has no point at its trailing edge
    #[arg(long, value_parser = positive)]
    chord: Option<f64>,
    /// The radius of the leading edge [default: fitted]
    #[arg(long, value_name = "R", value_parser = finite)]
    leading_radius: Option<f64>,
    /// The radius of the trailing edge; 0 is sharp [default: fitted]
    #[arg(long, value_name = "R", value_parser = finite)]
    trailing_radius: Option<f64>,
    /// The angle to the chord at which the side leaves the leading circle [default: fitted]
    #[arg(long, value_name = "DEG", value_parser = finite)]
    leading_angle: Option<f64>,
    /// The angle to the chord at which the side meets the trailing circle [default: fitted]
    #[arg(long, value_name = "DEG", value_parser = finite)]
    trailing_angle: Option<f64>,
    /// The method that moves the control points [default: gauss-newton]
    #[arg(long)]
    optimiser: Option<Optimiser>,
    /// Stop at this mean distance [default: a hundredth of the tolerance]
    #[arg(long, value_name = "MEAN", value_parser = positive)]
    goal: Option<f64>,
    /// Write points along the curve and its edges
    #[arg(short, long, value_name = "OUT.csv", value_parser = ending_in("csv"))]
    output: Option<PathBuf>,
    /// The number of those points
    #[arg(long, value_name = "N", default_value_t = profile_points::DEFAULT_COUNT as u32, requires = "output", value_parser = clap::value_parser!(u32).range(2..=1_000_000))]
    count: u32,
    /// Write the control points
    #[arg(long, value_name = "OUT.csv", value_parser = ending_in("csv"))]
    control: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The result that is printed, whose fields are the JSON keys.
#[derive(Serialize)]
struct Report {
    /// The largest distance of a point from the fitted outline.
    max: f64,
    /// The mean distance of the points from it.
    mean: f64,
    iterations: usize,
    inflections: usize,
    /// The control points of each Bezier piece: those of the upper side, and then those of the lower.
    pieces: Vec<Vec<[f64; 2]>>,
    /// The number of pieces of each side.
    sides: Vec<usize>,
    /// The number of points that were fitted.
    points: usize,
    tolerance: f64,
    chord: f64,
    leading: Edge,
    trailing: Edge,
    warnings: Vec<String>,
}

/// The leading or the trailing edge. A blunt edge has no circle, and so no radius or centre.
#[derive(Serialize)]
struct Edge {
    #[serde(skip_serializing_if = "Option::is_none")]
    radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    centre: Option<[f64; 2]>,
    /// The angle in degrees between each side and the chord, at this edge.
    angles: Vec<f64>,
}

impl FitProfile {
    pub fn run(self) -> Result<()> {
        let mut loader = Loader::new(None);
        let place = Place::file(self.file.display());
        let (stored, path) = match loader.scene(&self.file)? {
            Some(document) => {
                let spec = document
                    .scene
                    .parts
                    .iter()
                    .find_map(|part| if let PartSpec::Profile(spec) = part { Some(spec) } else { None });
                let spec = spec.ok_or_else(|| {
                    place.error("the scene has no `Profile` part", "Name the file of the profile's points.")
                })?;
                (spec.clone(), document.resolve(&spec.points))
            }
            None => (ProfileSpec::default(), self.file.clone()),
        };
        let mut files: Files = loader.files;
        let mut data = read::read_profile(&path, &mut files)?;
        let name = path.display().to_string();
        let tables = Tables::from([(name.clone(), data.content)]);
        let fitted = profile::section_of(&name, &tables)
            .and_then(|section| profile::fit(section, &self.spec(stored), &mut data.findings));
        let profile = fitted.map_err(|error| error.or_at(&place))?;
        data.findings.iter().for_each(print_finding);
        let points = self.output.iter().map(|path| (path, profile_points::csv(&profile, self.count as usize)));
        for (path, text) in points.chain(self.control.iter().map(|path| (path, profile_points::control_csv(&profile))))
        {
            output::check(path, &files.disk_paths)?;
            output::write(path, text.as_bytes())?;
        }
        let report = Report::of(&profile, data.findings.into_iter().map(|finding| finding.text).collect());
        if self.json { print_json(&report) } else { print(&report.text()) }
    }

    /// The scene's description of the profile, overruled by the flags that were given.
    fn spec(&self, stored: ProfileSpec) -> ProfileSpec {
        ProfileSpec {
            tolerance: self.tolerance.or(stored.tolerance),
            chord: self.chord.or(stored.chord),
            edge_radii: EdgeRadii {
                leading: self.leading_radius.or(stored.edge_radii.leading),
                trailing: self.trailing_radius.or(stored.edge_radii.trailing),
            },
            edge_angles: EdgeAngles {
                leading: self.leading_angle.or(stored.edge_angles.leading),
                trailing: self.trailing_angle.or(stored.edge_angles.trailing),
            },
            optimiser: self.optimiser.unwrap_or(stored.optimiser),
            goal: self.goal.or(stored.goal),
            ..stored
        }
    }
}

impl Report {
    fn of(profile: &Profile, warnings: Vec<String>) -> Self {
        let sides: Vec<_> = profile.curves.sides.iter().map(|side| side.bezier_segments()).collect();
        let [leading, trailing] = [0, 1].map(|end| Edge {
            radius: profile.curves.circles[end].map(|circle| circle.radius),
            centre: profile.curves.circles[end].map(|Circle { centre, .. }| [centre.x, centre.y]),
            angles: (0..sides.len()).map(|side| profile.angles_deg(side)[end]).collect(),
        });
        Self {
            max: profile.max(),
            mean: profile.mean(),
            iterations: profile.iterations,
            inflections: profile.inflections(),
            pieces: sides
                .iter()
                .flatten()
                .map(|piece| piece.iter().map(|point| [point.x, point.y]).collect())
                .collect(),
            sides: sides.iter().map(Vec::len).collect(),
            points: profile.residuals.len(),
            tolerance: profile.tolerance,
            chord: profile.chord(),
            leading,
            trailing,
            warnings,
        }
    }

    fn text(&self) -> String {
        let edge = |edge: &Edge| {
            let angles: Vec<String> = edge.angles.iter().map(|angle| format!("{angle:.2}°")).collect();
            format!(
                "{}, at {}",
                edge.radius.map_or("blunt".into(), |radius| format!("radius {}", significant(radius, 4))),
                angles.join(" and ")
            )
        };
        let [max, mean, fraction] =
            [self.max, self.mean, 100.0 * self.max / self.chord].map(|value| significant(value, 3));
        let rows = [
            ("fit", format!("{} within {max} ({fraction} % of the chord), mean {mean}", counted(self.points, "point"))),
            ("iterations", self.iterations.to_string()),
            ("inflections", self.inflections.to_string()),
            ("chord", significant(self.chord, 6)),
            ("leading", edge(&self.leading)),
            ("trailing", edge(&self.trailing)),
        ];
        let mut text: String = rows.iter().map(|(label, value)| format!("{label:<13}{value}\n")).collect();
        // Control points are written to about eight digits of the chord.
        let decimals = (8.0 - self.chord.log10()).clamp(0.0, 12.0) as usize;
        let mut pieces = self.pieces.iter();
        for (side, &count) in ["Upper", "Lower"].into_iter().zip(&self.sides) {
            for (piece, number) in pieces.by_ref().take(count).zip(1..) {
                text += &format!("\n{side} side, Bezier {number} of {count}, degree {}\n", piece.len() - 1);
                text.extend(piece.iter().map(|[x, y]| format!("{x:>14.decimals$}{y:>14.decimals$}\n")));
            }
        }
        text
    }
}
