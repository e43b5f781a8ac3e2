//! The files that a model is handed on as. The command line and the window both write them through this.

use std::path::Path;
use std::sync::Arc;

use nalgebra::Rotation3;

use crate::brep;
use crate::error::{Error, Result};
use crate::formats::ply_book::PlyBook;
use crate::formats::step::{self, Product};
use crate::formats::{gcode, polyline, profile_points, stl};
use crate::inspect::{self, PassageRow, SpanRow};
use crate::machine::Program;
use crate::mesh::{self, Extent};
use crate::model::{Controller, Machine, Part, Units};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Stl,
    Step,
    GCode,
    /// Points of a profile or a curve, the sections along a blade, duct or volute, or each layer's angle and thickness.
    Csv,
    /// A laminate's ply book, or a curve.
    Dxf,
    Svg,
}

impl Format {
    pub const EXTENSIONS: [(&str, Self); 9] = [
        ("stl", Self::Stl),
        ("step", Self::Step),
        ("stp", Self::Step),
        ("gcode", Self::GCode),
        ("ngc", Self::GCode),
        ("nc", Self::GCode),
        ("csv", Self::Csv),
        ("dxf", Self::Dxf),
        ("svg", Self::Svg),
    ];

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::EXTENSIONS.into_iter().find(|(own, _)| extension.eq_ignore_ascii_case(own)).map(|(_, format)| format)
    }
}

/// A part, with what of it is written and the greatest distance between its mesh and its surface.
#[derive(Debug, Clone)]
pub struct Item {
    pub part: Arc<Part>,
    pub extent: Extent,
    pub tolerance: f64,
}

/// What overrules a wound part's machine.
#[derive(Debug, Clone, Copy, Default)]
pub struct MachineChoice {
    pub controller: Option<Controller>,
    pub axes: Option<u8>,
}

#[derive(Debug, Clone)]
pub struct Encoded {
    pub bytes: Vec<u8>,
    pub notes: Vec<String>,
}

impl Item {
    fn has(&self, number: usize) -> bool {
        self.extent.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }
}

pub fn encode(format: Format, items: &[Item], units: Units, choice: MachineChoice) -> Result<Encoded> {
    match format {
        Format::Stl => {
            let triangles: Vec<_> =
                items.iter().flat_map(|item| mesh::for_export(&item.part, item.tolerance, &item.extent)).collect();
            if triangles.is_empty() {
                return Err(no_material());
            }
            let open = items.iter().map(|item| &item.part).filter(|part| !part.is_solid && part.body.is_none());
            let notes = open.map(|part| format!("{} is an open surface, so its mesh is open too", part.name)).collect();
            Ok(Encoded { bytes: stl::encode(&triangles, units), notes })
        }
        Format::Step => as_step(items, units),
        Format::GCode => {
            let (item, machine) = only(items, "wound", |item| Some((item, item.part.body.as_ref()?.machine.clone()?)))?;
            let machine = Machine {
                controller: choice.controller.unwrap_or(machine.controller),
                axes: choice.axes.or(machine.axes),
                ..machine
            };
            let program = Program::new(&item.part, &machine, units, |number| item.has(number))?;
            Ok(Encoded { bytes: gcode::encode(&program).into_bytes(), notes: program.notes })
        }
        Format::Dxf | Format::Csv if items.iter().any(|item| item.part.curve.is_some()) => {
            let curve = only(items, "curve", |item| item.part.curve.as_deref())?;
            let text = if format == Format::Dxf { polyline::dxf(curve, units) } else { polyline::csv(curve, false) };
            Ok(Encoded { bytes: text.into_bytes(), notes: Vec::new() })
        }
        Format::Dxf | Format::Svg => {
            let (item, body) = only(items, "laminated", |item| {
                Some((item, item.part.body.as_ref().filter(|body| body.laminate.is_some())?))
            })?;
            let book = PlyBook::new(&item.part.name, body, units, |number| item.has(number))
                .ok_or_else(|| Error::new("the chosen layers hold no ply", "Choose others."))?;
            let text = if format == Format::Dxf { book.drawing.dxf() } else { book.drawing.svg() };
            Ok(Encoded {
                bytes: text.into_bytes(),
                notes: vec![format!(
                    "laying the flat plies changes their lengths by up to {:.2} %",
                    100.0 * book.strain_max
                )],
            })
        }
        Format::Csv => {
            let text = only(items, "blade, duct, volute or layered", |item| match &item.part.profile {
                Some(profile) => Some(profile_points::csv(profile, profile_points::USUAL_COUNT)),
                None => SpanRow::all(&item.part)
                    .map(|rows| SpanRow::csv(&rows))
                    .or_else(|| PassageRow::all(&item.part).map(|rows| PassageRow::csv(&rows)))
                    .or_else(|| inspect::layers_csv(&item.part, item.tolerance, |number| item.has(number))),
            })?;
            Ok(Encoded { bytes: text.into_bytes(), notes: Vec::new() })
        }
    }
}

fn as_step(items: &[Item], units: Units) -> Result<Encoded> {
    let (mut members, mut notes, unturned) = (Vec::new(), Vec::new(), || vec![Rotation3::identity()]);
    for (index, Item { part, extent, .. }) in items.iter().enumerate() {
        if part.facets.is_some() {
            return Err(Error::new(format!("{} is a mesh, and has no faces for STEP", part.name), "Write it as STL."));
        }
        let bodies = brep::items(part, index, extent)?;
        if bodies.iter().flat_map(|own| &own.shells).any(|shell| !shell.is_closed) {
            notes.push(format!("{} is open, so it is written as a surface and not as a solid", part.name));
        }
        notes.extend(part.laminate().map(|_| format!("{} is written as one solid, without its plies", part.name)));
        let curves =
            part.profile.iter().map(|own| Product::Curves { name: "profile".into(), curves: own.curves.sides.clone() });
        let mut all: Vec<Product> = bodies.into_iter().map(Product::Bodies).chain(curves).collect();
        let product = match all.len() {
            0 => continue,
            1 if part.body.is_none() || part.laminate().is_some() => all.remove(0),
            _ => Product::Assembly {
                name: part.name.clone(),
                members: all.into_iter().map(|own| (own, unturned())).collect(),
            },
        };
        members.push((product, part.turns(extent.whole_row)));
    }
    let root = match &members[..] {
        [] => return Err(no_material()),
        [(_, turns)] if turns.len() == 1 => members.remove(0).0,
        _ => Product::Assembly { name: "assembly".into(), members },
    };
    let tolerance = 10.0 * brep::SAME_POINT * items.iter().map(|item| item.part.size()).fold(0.0, f64::max);
    Ok(Encoded { bytes: step::encode(&root, units, tolerance).into_bytes(), notes })
}

fn no_material() -> Error {
    Error::new("the chosen parts and layers hold no material", "Choose others.")
}

fn only<'a, T>(items: &'a [Item], kind: &str, take: impl Fn(&'a Item) -> Option<T>) -> Result<T> {
    let mut found = items.iter().filter_map(take);
    match (found.next(), found.next()) {
        (Some(own), None) => Ok(own),
        (first, _) => Err(Error::new(
            format!(
                "this format holds one {kind} part, and the model has {}",
                if first.is_some() { "several" } else { "none" }
            ),
            format!("Open a scene with one {kind} part, or write a mesh."),
        )),
    }
}
