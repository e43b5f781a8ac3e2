//! The files that a model is handed on as. The command line and the window both write them through this.

use super::format::Format;
use super::item::{Encoded, ExportItem, ExportOptions};
use super::ply_book::PlyBook;
use super::sections::sections;
use super::{gcode, gltf, meshes, polyline, profile_points, step, vtu};
use crate::analysis::{self, PassageRow, SectionChoice, SpanRow};
use crate::error::{Error, Result};
use crate::machine::Program;
use crate::model::{Machine, Units};

pub fn encode(format: Format, items: &[ExportItem], units: Units, options: &ExportOptions) -> Result<Encoded> {
    match format {
        Format::Step => step::solids(items, units),
        Format::Stl => meshes::stl(items, units),
        Format::Obj => meshes::obj(items, units),
        Format::Gltf => gltf::gltf(items, units, &options.view),
        Format::Vtu => vtu::vtu(items, units),
        Format::GCode => {
            let (item, machine) = only(items, "wound", |item| Some((item, item.part.layers()?.machine.clone()?)))?;
            let machine = Machine {
                controller: options.controller.unwrap_or(machine.controller),
                axes: options.axes.or(machine.axes),
                ..machine
            };
            let program = Program::new(&item.part, &machine, units, |number| item.has(number))?;
            Ok(Encoded { bytes: gcode::encode(&program).into_bytes(), notes: program.notes })
        }
        Format::Dxf | Format::Csv if items.iter().any(|item| item.part.details.curve().is_some()) => {
            let curve = only(items, "curve", |item| item.part.details.curve())?;
            let text = if format == Format::Dxf { polyline::dxf(curve, units) } else { polyline::csv(curve, false) };
            Ok(Encoded { bytes: text.into_bytes(), notes: Vec::new() })
        }
        Format::Dxf | Format::Svg if items.iter().any(|item| item.part.laminate().is_some()) => {
            let (item, body) =
                only(items, "laminated", |item| Some((item, item.part.layers().filter(|body| body.fills_faces())?)))?;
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
        Format::Dxf | Format::Svg | Format::Curve => sections(format, items, units, SectionChoice::Given),
        Format::Csv => {
            let text = only(items, "blade, duct, volute or layered", |item| match item.part.details.profile() {
                Some(profile) => Some(profile_points::csv(profile, profile_points::DEFAULT_COUNT)),
                None => SpanRow::all(&item.part)
                    .map(|rows| SpanRow::csv(&rows))
                    .or_else(|| PassageRow::all(&item.part).map(|rows| PassageRow::csv(&rows)))
                    .or_else(|| analysis::layers_csv(&item.part, item.tolerance, |number| item.has(number))),
            })?;
            Ok(Encoded { bytes: text.into_bytes(), notes: Vec::new() })
        }
    }
}

fn only<'a, T>(items: &'a [ExportItem], kind: &str, take: impl Fn(&'a ExportItem) -> Option<T>) -> Result<T> {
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
