//! The scroll's section at each wrap angle: what its area law asks for, as far as the tongue leaves room.

use rayon::prelude::*;

use super::area_law::SectionLaw;
use super::section::{area, bounds};
use super::spec::VoluteSpec;
use crate::error::Result;
use crate::geometry::Curve;
use crate::geometry::spacing::insert;
use crate::model::Wrap;
use crate::parts::common::{Tables, checked, positive};

/// The tongue's thickness when none is given, as a fraction of the throat's width.
const DEFAULT_TONGUE: f64 = 0.02;
/// With no inlet slot round its base circle, the scroll starts where it has room for this fraction of the throat's width.
const TIP_WIDTH: f64 = 0.05;
/// The tongue's limit eases into the area law where they differ by less than this fraction.
const EASING: f64 = 0.25;
/// The clearance from the outlet pipe is tested only below this wrap angle. Beyond it the two have parted.
const MAX_TONGUE_DEG: f64 = 85.0;

/// The cross-sections of a scroll, each in its own plane, and all on the same knots.
pub struct Scroll {
    /// One section for each angle of `wrap`.
    pub sections: Vec<Curve>,
    /// The closed section at the end of the outlet pipe.
    pub outlet: Curve,
    /// The wrap angles, and the area that the law asks for at each.
    pub wrap: Wrap,
}

/// The section at one wrap angle.
struct ScrollSection {
    curve: Curve,
    /// The area that the law asks for.
    law_area: f64,
    /// Whether the tongue makes the section smaller than that.
    is_limited: bool,
}

impl Scroll {
    /// Fails if the throat is out of proportion to the base circle, or if the scroll cannot clear the outlet pipe.
    pub fn new(spec: &VoluteSpec, tables: &Tables) -> Result<Self> {
        let radius = spec.base_radius;
        let law = SectionLaw::new(spec, tables)?;
        let throat = law.at(360.0).and_then(|(shape, scale)| shape.at(scale))?;
        let width = bounds(&throat).max.x;
        let remedy = "Give a larger base radius, or a smaller throat.";
        // A throat outside these proportions is taken for a mistake, such as mixed units.
        checked("base_radius", radius, width < 4.0 * radius, remedy)?;
        checked("base_radius", radius, width > 1e-3 * radius, "Give a smaller base radius, or a larger throat.")?;
        let tongue = spec.tongue.map_or(Ok(DEFAULT_TONGUE * width), |stated| {
            checked("tongue", positive("tongue", stated)?, stated < width, "Make it thinner than the throat is wide.")
        })?;

        let room = |angle_deg: f64| room_beside_pipe(radius, tongue, angle_deg);
        let tip_deg = || (1..180).map(|k| f64::from(k) / 2.0).find(|&angle| room(angle) > TIP_WIDTH * width);
        let start_deg = if spec.slot.is_some() { 0.0 } else { tip_deg().unwrap_or(0.0) };
        let angles_deg = section_angles(start_deg, law.stated_angles());
        let section = |&angle_deg: &f64| -> Result<ScrollSection> {
            let (shape, scale) = law.at(angle_deg)?;
            let limit = if angle_deg < MAX_TONGUE_DEG {
                shape.scale_for(room(angle_deg), |section| bounds(section).max.x)
            } else {
                f64::INFINITY
            };
            Ok(ScrollSection {
                curve: shape.at(smooth_min(scale, limit))?,
                law_area: area(&shape.at(scale)?),
                is_limited: limit < (1.0 + EASING) * scale,
            })
        };
        // Collecting twice makes the error, if there is one, that of the lowest angle.
        let sections =
            angles_deg.par_iter().map(section).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
        let tongue_deg = angles_deg[sections.iter().rposition(|section| section.is_limited).map_or(0, |last| last + 1)];
        // The scroll must have cleared the pipe before the last angle at which that is tested.
        checked("base_radius", radius, tongue_deg < MAX_TONGUE_DEG - 2.0, remedy)?;

        let mut outlet = law.shapes.outlet()?;
        if spec.outlet.section.is_none() {
            let scale = (area(&throat) / area(&outlet)).sqrt();
            outlet = outlet.mapped(|point| point * scale);
        }
        let areas = sections.iter().map(|section| section.law_area).collect();
        let wrap = Wrap { base_radius: radius, tongue_deg, angles_deg, areas };
        Ok(Self { sections: sections.into_iter().map(|section| section.curve).collect(), outlet, wrap })
    }
}

/// The radial room for the scroll between the base circle and the pipe's inner wall, which is that circle's tangent.
///
/// The tongue takes the rest of that gap. It grows from a knife edge to the thickness `tongue`.
fn room_beside_pipe(radius: f64, tongue: f64, angle_deg: f64) -> f64 {
    let gap = radius / angle_deg.to_radians().cos() - radius;
    gap * gap / (gap + tongue / angle_deg.to_radians().cos())
}

/// The wrap angles of the sections: the `stated` ones, every 2.5° where the tongue may limit them, and every 5° after.
///
/// An angle within about half the finer step of one that is already taken is left out, so sections never crowd.
fn section_angles(start_deg: f64, stated: &[f64]) -> Vec<f64> {
    let regular = (1..36).map(|k| 2.5 * f64::from(k)).chain((18..72).map(|k| 5.0 * f64::from(k)));
    let mut angles_deg = vec![start_deg, 360.0];
    insert(&mut angles_deg, stated.iter().copied().chain(regular), 1.2);
    angles_deg
}

/// The smaller of the two, with a parabola in place of the corner where they cross. It never exceeds either.
fn smooth_min(value: f64, limit: f64) -> f64 {
    let band = EASING * value;
    if band > 0.0 { value.min(limit) - (band - (value - limit).abs()).max(0.0).powi(2) / (4.0 * band) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scroll_clears_the_pipe_and_has_the_laws_area_after_the_tongue() {
        let spec = VoluteSpec { base_radius: 100.0, throat_area: Some(2000.0), ..VoluteSpec::default() };
        let Scroll { sections, wrap, outlet } = Scroll::new(&spec, &Tables::new()).unwrap();
        for (section, &angle_deg) in sections.iter().zip(&wrap.angles_deg) {
            if angle_deg < wrap.tongue_deg {
                assert!((100.0 + bounds(section).max.x) * angle_deg.to_radians().cos() < 100.0);
            } else {
                assert!((area(section) - 2000.0 * angle_deg / 360.0).abs() < 1e-2);
            }
        }
        assert!((area(&outlet) - 2000.0).abs() < 1e-2);
    }

    #[test]
    fn the_smooth_minimum_is_exact_away_from_the_crossing() {
        assert_eq!([0.5, 1.0, 2.0].map(|limit| smooth_min(1.0, limit)), [0.5, 1.0 - EASING / 4.0, 1.0]);
    }
}
