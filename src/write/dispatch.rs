//! Passing parts to the writer of a format.

use super::format::Format;
use super::item::{Encoded, ExportItem, ExportOptions};
use super::ply_book::PlyBook;
use super::sections::sections;
use super::{gcode, gltf, meshes, polyline, step, vtu};
use crate::analysis::SectionChoice;
use crate::analysis::outputs::{plane_curve, table_csv};
use crate::error::{Error, Result};
use crate::machine::Program;
use crate::model::{Machine, Units};

/// The content of a file in `format` that holds the items. Fails if the format cannot hold them.
pub fn encode(format: Format, items: &[ExportItem], units: Units, options: &ExportOptions) -> Result<Encoded> {
    let has_plane_curve = items.iter().any(|item| plane_curve(&item.part).is_some());
    let has_plies = items.iter().any(|item| item.part.laminate().is_some());
    let only_curve = || only(items, "curve", |item| plane_curve(&item.part));
    let only_table = || {
        let table = |item: &ExportItem| table_csv(&item.part, item.tolerance, |number| item.has(number));
        only(items, "blade, duct, volute or layered", table)
    };
    match format {
        Format::Step => step::solids(items, units),
        Format::Stl => meshes::stl(items, units),
        Format::Obj => meshes::obj(items, units),
        Format::Gltf => gltf::gltf(items, units, &options.view),
        Format::Vtu => vtu::vtu(items, units, &options.view),
        Format::GCode => winding_program(items, units, options),
        Format::Dxf if has_plane_curve => Ok(Encoded::text(polyline::dxf(only_curve()?, units))),
        Format::Dxf | Format::Svg if has_plies => ply_book(format, items, units),
        Format::Dxf | Format::Svg | Format::Curve => sections(format, items, units, SectionChoice::Given),
        Format::Csv if has_plane_curve => Ok(Encoded::text(polyline::csv(only_curve()?, false))),
        Format::Csv => only_table().map(Encoded::text),
    }
}

fn winding_program(items: &[ExportItem], units: Units, options: &ExportOptions) -> Result<Encoded> {
    let (item, machine) = only(items, "wound", |item| Some((item, item.part.layers()?.machine.as_ref()?)))?;
    let machine = Machine {
        controller: options.controller.unwrap_or(machine.controller),
        axes: options.axes.or(machine.axes),
        ..machine.clone()
    };
    let program = Program::new(&item.part, &machine, units, |number| item.has(number))?;
    Ok(Encoded { bytes: gcode::encode(&program).into_bytes(), notes: program.notes })
}

fn ply_book(format: Format, items: &[ExportItem], units: Units) -> Result<Encoded> {
    let (item, body) =
        only(items, "laminated", |item| Some((item, item.part.layers().filter(|body| body.fills_faces())?)))?;
    let book = PlyBook::new(&item.part.name, body, units, |number| item.has(number))
        .ok_or_else(|| Error::new("the chosen layers hold no ply", "Choose others."))?;
    let text = if format == Format::Dxf { book.drawing.dxf() } else { book.drawing.svg() };
    let note = format!("laying the flat plies changes their lengths by up to {:.2} %", 100.0 * book.strain_max);
    Ok(Encoded { bytes: text.into_bytes(), notes: vec![note] })
}

/// What `take` gives for the one item that it accepts, for a format that holds a single part.
///
/// If it accepts none or several, the error describes the part that is needed with the adjective `needed`.
fn only<'a, T>(items: &'a [ExportItem], needed: &str, take: impl Fn(&'a ExportItem) -> Option<T>) -> Result<T> {
    let mut accepted = items.iter().filter_map(take);
    let count = match (accepted.next(), accepted.next()) {
        (Some(only), None) => return Ok(only),
        (Some(_), Some(_)) => "several",
        (None, _) => "none",
    };
    Err(Error::new(
        format!("this format holds one {needed} part, and the model has {count}"),
        format!("Open a scene with one {needed} part, or write a mesh."),
    ))
}
