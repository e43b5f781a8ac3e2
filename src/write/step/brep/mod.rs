//! A part as CAD systems hold it: exact faces that share their edges and vertices.
//!
//! Its surfaces become sheets (`sheets`), which are cut into four-sided patches with no seam or crease (`patches`), and
//! those are sewn (`sew`). No face is trimmed, but for a plane cap and the sides of `plies`.

mod boundary;
mod patches;
mod plies;
mod sew;

use rayon::prelude::*;

use crate::error::Result;
use crate::figure::{Palette, Rgb};
use crate::geometry::{Curve, Point, Surface, Vector};
use crate::mesh::ExportScope;
use crate::model::Part;

/// Points closer than this share of the part's size are one vertex.
pub const SAME_POINT: f64 = 1e-7;

#[derive(Debug, Clone)]
pub struct Shell {
    pub vertices: Vec<Point>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    /// Every edge is used once each way.
    pub is_closed: bool,
}

#[derive(Debug, Clone)]
pub struct Edge {
    pub curve: Curve,
    /// The vertices at its start and at its end.
    pub ends: [usize; 2],
}

#[derive(Debug, Clone)]
pub struct Face {
    pub surface: BoundarySurface,
    /// The outer one, anticlockwise about its normal, and then its holes: each edge, and whether it is followed from its start.
    pub wires: Vec<Vec<(usize, bool)>>,
}

#[derive(Debug, Clone)]
pub enum BoundarySurface {
    Spline(Surface),
    /// Within curves that lie on it, and run as a face's rims do.
    Trimmed {
        surface: Surface,
        loops: Vec<Vec<Curve>>,
    },
    /// Within a closed curve that runs anticlockwise about the normal.
    Plane {
        normal: Vector,
        rim: Curve,
    },
}

/// A part, a layer or a mandrel.
#[derive(Debug, Clone)]
pub struct Solid {
    pub name: String,
    pub colour: Rgb,
    /// A layer that stops and starts again has several.
    pub shells: Vec<Shell>,
}

/// `index` is the part's among the model's, which gives it its colour.
pub fn items(part: &Part, index: usize, extent: &ExportScope) -> Result<Vec<Solid>> {
    let tolerance = SAME_POINT * part.size();
    let item = |name: &str, colour: Rgb, skins: Vec<Vec<BoundarySurface>>| -> Result<Solid> {
        let shells = skins.into_iter().map(|sheets| sew::shell(patches::cut(sheets, tolerance)?, tolerance));
        Ok(Solid { name: name.to_owned(), colour, shells: shells.collect::<Result<_>>()? })
    };
    let Some(body) = part.layers() else {
        return Ok(vec![item(&part.name, Palette::part(index), vec![boundary::of_faces(part)?])?]);
    };
    let chosen: Vec<usize> = body.numbers().filter(|&number| extent.has(number)).collect();
    let layer = |&number: &usize| {
        let skins = match &body.laminate {
            Some(laminate) => plies::skins(
                [number - 1, number].map(|k| &body.volume.interfaces()[k]),
                laminate.ply_thickness,
                part.size(),
            ),
            None => boundary::of_layer(body, number, part.size()),
        };
        item(&body.layers[number - 1].name, Palette::layer(number - 1, body.layers.len()), skins?)
    };
    let mandrel = (body.has_mandrel && extent.mandrel)
        .then(|| item("mandrel", Palette::MANDREL, vec![boundary::of_faces(part)?]));
    let all: Vec<Solid> =
        mandrel.into_iter().chain(chosen.par_iter().map(layer).collect::<Vec<_>>()).collect::<Result<_>>()?;
    Ok(all.into_iter().filter(|item| !item.shells.is_empty()).collect())
}
