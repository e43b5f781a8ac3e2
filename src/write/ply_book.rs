//! The flat patterns of a laminate's plies, laid out on one sheet.

use nalgebra::Vector2;
use rayon::prelude::*;

use super::drawing::{Drawing, DrawingLayer, Entity};
use crate::geometry::Point2;
use crate::model::{FlatPattern, LayeredBody, Units};
use crate::text::{excerpt, significant};

/// A cell is at least so many letter heights wide, so that its label fits.
const LABEL_WIDTH: f64 = 25.0;

pub struct PlyBook {
    pub drawing: Drawing,
    /// Of all its plies.
    pub strain_max: f64,
}

impl PlyBook {
    /// In the order of the layers. `None` if no ply is chosen.
    pub fn new(name: &str, body: &LayeredBody, units: Units, is_chosen: impl Fn(usize) -> bool + Sync) -> Option<Self> {
        let laminate = body.laminate.as_ref()?;
        let of_number = |number: usize| {
            let sheet = laminate.ply_surface(laminate.ply(number).filter(|_| is_chosen(number))?);
            Some((number, sheet.flat_pattern()?, sheet.area()))
        };
        let plies: Vec<(usize, FlatPattern, f64)> = body.numbers().into_par_iter().filter_map(of_number).collect();
        let corners =
            plies.iter().flat_map(|(_, cutting, _)| cutting.loops.iter().flatten()).map(|&point| (point, point));
        let (low, high) = corners.reduce(|(low, high), (point, _)| (low.inf(&point), high.sup(&point)))?;
        let letter = ((high - low).x / LABEL_WIDTH).max((high - low).y / 70.0);
        let cell = Vector2::new((LABEL_WIDTH + 4.0) * letter, (high - low).y + 11.0 * letter);
        let columns = ((1.5 * plies.len() as f64 * cell.y / cell.x).sqrt().ceil() as usize).min(plies.len());
        let rows = plies.len().div_ceil(columns);
        let size = Point2::new(cell.x * columns.max(3) as f64 + 4.0 * letter, cell.y * rows as f64 + 12.0 * letter);
        let text = |left: f64, base: f64, height: f64, text: String| Entity::Text {
            at: Point2::new(left, base),
            height: height * letter,
            text,
        };
        let mut items = vec![
            text(4.0 * letter, size.y - 4.0 * letter, 1.8, format!("{}: {} of {} {units}", excerpt(name), if plies.len() == 1 { "1 ply".into() } else { format!("{} plies", plies.len()) }, significant(laminate.ply_thickness, 4))),
            text(4.0 * letter, size.y - 6.5 * letter, 1.0, "Full size, seen from the suction side, root down. The crosses lie over one another; the arrows are the fibres.".into()),
            text(4.0 * letter, size.y - 8.3 * letter, 1.0, "Distortion is the change of length between the flat ply and the laid one: mean, and greatest.".into()),
        ];
        for (k, (number, cutting, area)) in plies.iter().enumerate() {
            let corner = Point2::new(
                4.0 * letter + cell.x * (k % columns) as f64,
                letter + cell.y * (rows - 1 - k / columns) as f64,
            );
            let origin = corner + Vector2::new((LABEL_WIDTH * letter - low.x - high.x) / 2.0, 8.0 * letter - low.y);
            let line = |pen: DrawingLayer, points: &[Point2]| Entity::Line {
                pen,
                points: points.iter().map(|point| origin + point.coords).collect(),
                is_closed: pen == DrawingLayer::Cut,
            };
            items.extend(cutting.loops.iter().map(|points| line(DrawingLayer::Cut, points)));
            items.extend(
                [Vector2::x(), Vector2::y()]
                    .map(|way| line(DrawingLayer::Guide, &[-1.0, 1.0].map(|reach| (way * reach * letter).into()))),
            );
            let layer = &body.layers[number - 1];
            if let Some(fibres) = layer.fibres {
                let (middle, angle_rad) = (middle(cutting), fibres.angle_deg.to_radians());
                let half = (0.3 * area.sqrt() / letter).clamp(1.8, 5.0);
                let along = |reach: f64, turn_rad: f64| {
                    Vector2::new((angle_rad + turn_rad).sin(), (angle_rad + turn_rad).cos()) * (reach * letter)
                };
                items.push(line(DrawingLayer::Fibre, &[middle - along(half, 0.0), middle + along(half, 0.0)]));
                items.extend([-1.0, 1.0].map(|end| {
                    line(
                        DrawingLayer::Fibre,
                        &[(1.0, -0.35), (0.0, 0.0), (1.0, 0.35)]
                            .map(|(back, turn_rad)| middle + (along(half, 0.0) - along(back, turn_rad)) * end),
                    )
                }));
            }
            let angle = layer.fibres.map(|fibres| format!(", {fibres}").replace('−', "-")).unwrap_or_default();
            items.push(text(corner.x, corner.y + 5.2 * letter, 1.3, format!("{number}: {}{angle}", layer.name)));
            items.push(text(
                corner.x,
                corner.y + 3.3 * letter,
                1.0,
                format!("area {} {units}²", significant(*area, 4)),
            ));
            items.push(text(
                corner.x,
                corner.y + 1.5 * letter,
                1.0,
                format!("distortion {:.2} %, {:.2} %", 100.0 * cutting.strain_mean, 100.0 * cutting.strain_max),
            ));
        }
        let strain_max = plies.iter().map(|(_, cutting, _)| cutting.strain_max).fold(0.0, f64::max);
        Some(Self {
            drawing: Drawing { corner: Point2::origin(), size, units, line_width: 0.1 * letter, items },
            strain_max,
        })
    }
}

/// Of the area.
fn middle(cutting: &FlatPattern) -> Point2 {
    let links = || cutting.loops.iter().flat_map(|points| points.iter().zip(points.iter().cycle().skip(1)));
    let twice_area: f64 = links().map(|(a, b)| a.coords.perp(&b.coords)).sum();
    (links().map(|(a, b)| (a.coords + b.coords) * a.coords.perp(&b.coords)).sum::<Vector2<f64>>()
        / (3.0 * twice_area).max(f64::MIN_POSITIVE))
    .into()
}
