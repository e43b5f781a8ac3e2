//! The scroll's section at each wrap angle: what its law asks for, as far as the tongue leaves room.

use rayon::prelude::*;

use super::section::{Family, Shapes, area, bounds, flow};
use super::spec::{AreaLaw, VoluteSpec};
use crate::error::{Error, Result};
use crate::geometry::spacing::insert;
use crate::geometry::{Curve, HermiteFunction};
use crate::model::Wrap;
use crate::parts::common::{Tables, checked, not_negative, positive};
use crate::parts::mandrel::Station;

/// The tongue's thickness when none is given, as a share of the throat's width.
const DEFAULT_TONGUE: f64 = 0.02;
/// With no slot to grow from, the scroll starts where it has room for this share of the throat's width.
const TIP: f64 = 0.05;
/// The tongue's limit eases into the law where they differ by less than this share.
const EASING: f64 = 0.25;
/// Beyond this angle the scroll has left the pipe behind.
const LATEST_TONGUE_DEG: f64 = 85.0;

pub struct Growth {
    pub angles_deg: Vec<f64>,
    pub sections: Vec<Curve>,
    /// At the pipe's end, closed, and on the same knots.
    pub outlet: Curve,
    pub wrap: Wrap,
}

/// What the sections must have at each angle.
enum Demand {
    Area(HermiteFunction),
    /// The integral of dA/r at 360°.
    Flow(f64),
    /// That of the given sections, the first of which is at this angle.
    AsGiven(f64),
}

fn table(rows: &[(f64, f64)], throat_area: Option<f64>) -> Result<HermiteFunction> {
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

/// The scroll's, rising to 360.
fn stations(spec: &VoluteSpec) -> Result<Vec<Station>> {
    if spec.sections.is_empty() {
        return Ok(vec![Station { at: 360.0, section: spec.shape(), centre: (0.0, 0.0) }]);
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

/// The lesser of the two, eased where they are alike.
fn eased_least(own: f64, limit: f64) -> f64 {
    let band = EASING * own;
    if band > 0.0 { own.min(limit) - (band - (own - limit).abs()).max(0.0).powi(2) / (4.0 * band) } else { 0.0 }
}

impl Growth {
    pub fn new(spec: &VoluteSpec, tables: &Tables) -> Result<Self> {
        let (radius, mouth, stations) = (spec.base_radius, spec.slot.map_or(0.0, |slot| slot.width), stations(spec)?);
        let throat_area = spec.throat_area.map(|area| positive("throat_area", area)).transpose()?;
        let shapes = Shapes::new(&stations, spec.outlet.section.as_ref(), tables)?;
        let family = |angle_deg: f64| -> Result<Family> { Ok(Family::new(shapes.at(angle_deg, mouth > 0.0)?, mouth)) };
        let demand = match &spec.law {
            _ if !spec.sections.is_empty() => Demand::AsGiven(stations[0].at),
            AreaLaw::Table(rows) => Demand::Area(table(rows, throat_area)?),
            AreaLaw::ConstantSpeed => Demand::Area(table(&[], throat_area)?),
            AreaLaw::ConstantAngularMomentum => {
                let (last, wanted) = (family(360.0)?, table(&[], throat_area)?.at(360.0));
                Demand::Flow(flow(&last.at(last.scale_for(wanted, area))?, radius))
            }
        };
        let by_law = |angle_deg: f64| -> Result<(Family, f64)> {
            let own = family(angle_deg)?;
            let scale = match demand {
                Demand::Area(ref law) => own.scale_for(law.at(angle_deg), area),
                Demand::Flow(whole) => own.scale_for(whole * angle_deg / 360.0, |section| flow(section, radius)),
                Demand::AsGiven(first) => own.scale_for(
                    area(&shapes.at(angle_deg, false)?) * if angle_deg < first { angle_deg / first } else { 1.0 },
                    area,
                ),
            };
            Ok((own, scale))
        };
        let throat = by_law(360.0).and_then(|(own, scale)| own.at(scale))?;
        let width = bounds(&throat).max.x;
        let remedy = "Give a larger base radius, or a smaller throat.";
        checked("base_radius", radius, width < 4.0 * radius, remedy)?;
        checked("base_radius", radius, width > 1e-3 * radius, "Give a smaller base radius, or a larger throat.")?;
        let tongue = spec.tongue.map_or(Ok(DEFAULT_TONGUE * width), |own| {
            checked("tongue", positive("tongue", own)?, own < width, "Make it thinner than the throat is wide.")
        })?;
        // The pipe's inner wall is the base circle's tangent. The tongue grows from a knife edge between the two.
        let room = |angle_deg: f64| {
            let gap = radius / angle_deg.to_radians().cos() - radius;
            gap * gap / (gap + tongue / angle_deg.to_radians().cos())
        };
        let start_deg = if mouth > 0.0 {
            0.0
        } else {
            (1..180).map(|k| f64::from(k) / 2.0).find(|&angle| room(angle) > TIP * width).unwrap_or(0.0)
        };
        let mut angles_deg = vec![start_deg, 360.0];
        let stated = match &demand {
            Demand::Area(law) => law.nodes().to_vec(),
            _ => stations.iter().map(|station| station.at).collect(),
        };
        insert(
            &mut angles_deg,
            stated.into_iter().chain((1..36).map(|k| 2.5 * f64::from(k))).chain((18..72).map(|k| 5.0 * f64::from(k))),
            1.2,
        );
        let section = |&angle_deg: &f64| -> Result<(Curve, f64, bool)> {
            let (own, scale) = by_law(angle_deg)?;
            let limit = if angle_deg < LATEST_TONGUE_DEG {
                own.scale_for(room(angle_deg), |section| bounds(section).max.x)
            } else {
                f64::INFINITY
            };
            Ok((own.at(eased_least(scale, limit))?, area(&own.at(scale)?), limit < (1.0 + EASING) * scale))
        };
        let all = angles_deg.par_iter().map(section).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
        let tongue_deg = angles_deg[all.iter().rposition(|(.., is_held)| *is_held).map_or(0, |last| last + 1)];
        checked("base_radius", radius, tongue_deg < LATEST_TONGUE_DEG - 2.0, remedy)?;
        let outlet = shapes.outlet()?;
        let outlet = match spec.outlet.section {
            Some(_) => outlet,
            None => {
                let scale = (area(&throat) / area(&outlet)).sqrt();
                outlet.mapped(|point| point * scale)
            }
        };
        let wrap = Wrap {
            base_radius: radius,
            tongue_deg,
            angles_deg: angles_deg.clone(),
            areas: all.iter().map(|(_, area, _)| *area).collect(),
        };
        Ok(Self { angles_deg, sections: all.into_iter().map(|(section, ..)| section).collect(), outlet, wrap })
    }
}
