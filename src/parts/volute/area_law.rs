//! The size that a volute's area law asks of the section at each wrap angle.

use super::section::{ScalableSection, SectionShapes, area, area_over_radius};
use super::spec::{AreaLaw, VoluteSpec};
use crate::error::{Error, Result};
use crate::geometry::HermiteFunction;
use crate::parts::common::{Tables, checked, not_negative, positive};
use crate::parts::mandrel::SectionStation;

/// The quantity that sets the size of the sections.
enum Target {
    /// The area, as a function of the wrap angle in degrees.
    Area(HermiteFunction),
    /// The integral of dA/r, which is proportional to the angle and has this value at 360°.
    AreaOverRadius(f64),
    /// The area of the given sections. Before the first of them it is proportional to the angle.
    GivenSections,
}

/// The sections of a scroll as its law asks for them, with no regard for the tongue.
pub struct SectionLaw {
    pub shapes: SectionShapes,
    target: Target,
    /// The wrap angles of the given sections, in degrees.
    station_angles: Vec<f64>,
    base_radius: f64,
    /// The width of the slot, or 0 if there is none.
    slot_width: f64,
}

impl SectionLaw {
    /// Fails if the description leaves the size of the throat open, or states it twice.
    pub fn new(spec: &VoluteSpec, tables: &Tables) -> Result<Self> {
        let slot_width = spec.slot.map_or(0.0, |slot| slot.width);
        let stations = stations(spec)?;
        let throat_area = spec.throat_area.map(|area| positive("throat_area", area)).transpose()?;
        let shapes = SectionShapes::new(&stations, spec.outlet.section.as_ref(), tables)?;
        let target = match &spec.law {
            _ if !spec.sections.is_empty() => Target::GivenSections,
            AreaLaw::Table(rows) => Target::Area(area_function(rows, throat_area)?),
            AreaLaw::ConstantSpeed => Target::Area(area_function(&[], throat_area)?),
            AreaLaw::ConstantAngularMomentum => {
                let shape = ScalableSection::new(shapes.at(360.0, slot_width > 0.0)?, slot_width);
                let throat = shape.at(shape.scale_for(area_function(&[], throat_area)?.at(360.0), area))?;
                Target::AreaOverRadius(area_over_radius(&throat, spec.base_radius))
            }
        };
        let station_angles = stations.iter().map(|station| station.at).collect();
        Ok(Self { shapes, target, station_angles, base_radius: spec.base_radius, slot_width })
    }

    /// The shape of the section at a wrap angle, and the scale that the law gives it.
    pub fn at(&self, angle_deg: f64) -> Result<(ScalableSection, f64)> {
        let shape = ScalableSection::new(self.shapes.at(angle_deg, self.slot_width > 0.0)?, self.slot_width);
        let scale = match self.target {
            Target::Area(ref areas) => shape.scale_for(areas.at(angle_deg), area),
            Target::AreaOverRadius(at_throat) => {
                shape.scale_for(at_throat * angle_deg / 360.0, |section| area_over_radius(section, self.base_radius))
            }
            Target::GivenSections => {
                let first_deg = self.station_angles[0];
                let fraction = if angle_deg < first_deg { angle_deg / first_deg } else { 1.0 };
                shape.scale_for(area(&self.shapes.at(angle_deg, false)?) * fraction, area)
            }
        };
        Ok((shape, scale))
    }

    /// The wrap angles, in degrees, at which the description states an area or a section.
    pub fn stated_angles(&self) -> &[f64] {
        if let Target::Area(areas) = &self.target { areas.nodes() } else { &self.station_angles }
    }
}

/// The monotone spline through `rows` of angle and area. It starts from no area at 0° and ends with `throat_area`,
/// unless the rows say otherwise.
fn area_function(rows: &[(f64, f64)], throat_area: Option<f64>) -> Result<HermiteFunction> {
    let mut rows = rows.to_vec();
    for &(angle, area) in &rows {
        checked("angle", angle, (0.0..=360.0).contains(&angle), "Give the table's angles from 0 to 360.")?;
        (if angle > 0.0 { positive } else { not_negative })("area", area)?;
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    match (rows.last().filter(|last| last.0 == 360.0), throat_area) {
        (None, Some(area)) => rows.push((360.0, area)),
        (None, None) => {
            return Err(Error::new(
                "the volute has no area at 360°",
                "Give `throat_area`, or a table or `sections` that end at 360.",
            ));
        }
        (Some(last), Some(area)) if last.1 != area => {
            return Err(Error::new("`throat_area` differs from the table's area at 360°", "Keep one of them."));
        }
        _ => {}
    }
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(Error::new(format!("the table has two areas at {}°", pair[0].0), "Keep one of them."));
    }
    let (angles, areas): (Vec<f64>, Vec<f64>) = (rows[0].0 > 0.0).then_some((0.0, 0.0)).into_iter().chain(rows).unzip();
    Ok(HermiteFunction::monotone(&angles, &areas)?)
}

/// The sections that give the scroll its shape, in order of their angles up to 360°.
fn stations(spec: &VoluteSpec) -> Result<Vec<SectionStation>> {
    if spec.sections.is_empty() {
        return Ok(vec![SectionStation::new(360.0, spec.shape())]);
    }
    if spec.section.is_some() || spec.throat_area.is_some() || spec.law != AreaLaw::default() {
        return Err(Error::new(
            "a volute through `sections` takes its shape and size from them",
            "Remove `section`, `law` and `throat_area`, or else `sections`.",
        ));
    }
    let mut stations = spec.sections.clone();
    stations.sort_by(|a, b| a.at.total_cmp(&b.at));
    let (first, last) = (stations[0].at, stations[stations.len() - 1].at);
    checked("at", first, first >= 0.0, "Give each section's wrap angle, from 0 to 360.")?;
    checked("at", last, last == 360.0, "The last section is the throat, at 360.")?;
    Ok(stations)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Curve;

    /// The section of a volute with a base radius of 100 and a throat area of 2000.
    fn section(law: AreaLaw, angle_deg: f64) -> Curve {
        let spec = VoluteSpec { base_radius: 100.0, throat_area: Some(2000.0), law, ..VoluteSpec::default() };
        let (shape, scale) = SectionLaw::new(&spec, &Tables::new()).unwrap().at(angle_deg).unwrap();
        shape.at(scale).unwrap()
    }

    #[test]
    fn the_area_follows_the_angle_or_the_table() {
        assert!((area(&section(AreaLaw::ConstantSpeed, 90.0)) - 500.0).abs() < 1e-3);
        assert!((area(&section(AreaLaw::Table(vec![(90.0, 800.0)]), 90.0)) - 800.0).abs() < 1e-3);
    }

    #[test]
    fn a_free_vortex_has_the_closed_form_radius() {
        // For a circle of radius a that touches the base circle R, the integral of dA/r is 2π (R + a − √(R² + 2Ra)).
        let integral = |angle_deg: f64| {
            let radius = (area(&section(AreaLaw::ConstantAngularMomentum, angle_deg)) / std::f64::consts::PI).sqrt();
            100.0 + radius - (1e4 + 200.0 * radius).sqrt()
        };
        assert!((integral(120.0) / integral(360.0) - 1.0 / 3.0).abs() < 1e-5);
    }
}
