//! The files that a model is handed on as. The command line and the window both write them through this.

use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::formats::ply_book::PlyBook;
use crate::formats::{gcode, profile_points, stl};
use crate::inspect::{self, SpanRow};
use crate::machine::Program;
use crate::mesh::{self, Extent};
use crate::model::{Controller, Machine, Part, Units};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Stl,
    GCode,
    /// Points of a profile, a blade's sections along its span, or each layer's angle and thickness along the axis.
    Csv,
    /// A laminate's ply book.
    Dxf,
    Svg,
}

impl Format {
    pub const EXTENSIONS: [(&str, Self); 7] = [
        ("stl", Self::Stl),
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
                return Err(Error::new("the chosen parts and layers hold no material", "Choose others."));
            }
            let open = items.iter().map(|item| &item.part).filter(|part| !part.is_solid && part.body.is_none());
            let notes = open.map(|part| format!("{} is an open surface, so its mesh is open too", part.name)).collect();
            Ok(Encoded { bytes: stl::encode(&triangles, units), notes })
        }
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
            let text = only(items, "blade or layered", |item| match &item.part.profile {
                Some(profile) => Some(profile_points::csv(profile, profile_points::USUAL_COUNT)),
                None => SpanRow::all(&item.part)
                    .map(|rows| SpanRow::csv(&rows))
                    .or_else(|| inspect::layers_csv(&item.part, item.tolerance, |number| item.has(number))),
            })?;
            Ok(Encoded { bytes: text.into_bytes(), notes: Vec::new() })
        }
    }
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
