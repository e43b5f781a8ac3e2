//! The files users bring and take away. A format is recognised by its content, never by its name.

use std::path::{Path, PathBuf};

use super::data::FileData;
use super::files::Files;
use super::formats::{
    airfoil, chord_table, geomturbo, ibl, layup_table, plot3d, point_sets, section_table, turbogrid, wind, windio,
};
use super::scan;
use super::table::{Header, PlaneTable, TextTable, plane_table, points, text};
use crate::error::{Place, Result};

/// Reads data files of any supported format, each with the files that it names or that name it.
///
/// A table with no header takes that of another table among them.
pub fn read(paths: &[PathBuf], files: &mut Files) -> Result<Vec<FileData>> {
    let (mut meshes, mut tables, mut texts) = (Vec::new(), Vec::new(), Vec::new());
    for (index, path) in paths.iter().enumerate() {
        let (place, bytes) = (Place::file(path.display()), files.bytes(path)?);
        match scan::read_mesh(&place, &bytes) {
            Some(mesh) => meshes.push((index, FileData::of_mesh(mesh?))),
            None => {
                tables.push(path.clone());
                texts.push(text::with_plain_spaces(text::decode_table(&bytes).map_err(|error| error.or_at(&place))?));
            }
        }
    }
    let mut all = read_texts(&tables, &texts, files)?;
    meshes.into_iter().for_each(|(index, mesh)| all.insert(index, mesh));
    Ok(all)
}

fn read_texts(paths: &[PathBuf], texts: &[String], files: &mut Files) -> Result<Vec<FileData>> {
    let sheets: Vec<TextTable> = paths.iter().zip(texts).map(|(path, text)| TextTable::new(path, text)).collect();
    let lent = sheets.iter().filter_map(Header::find).find(Header::names_a_point);
    let read = |((path, sheet), text): ((&PathBuf, &TextTable), &String)| match () {
        _ if windio::matches(text) => windio::read(&sheet.place, text),
        _ if wind::matches(text) => wind::read(&sheet.place, text),
        _ => read_sheet(path, sheet, lent.as_ref(), files),
    };
    paths.iter().zip(&sheets).zip(texts).map(read).collect()
}

/// A .wind file, or else a lay-up table, whatever it looks like.
pub fn read_layup(path: &Path, files: &mut Files) -> Result<FileData> {
    let text = files.text(path)?;
    let sheet = TextTable::new(path, &text);
    if wind::matches(&text) { wind::read(&sheet.place, &text) } else { layup_table::read(&sheet) }
}

/// A table of two coordinates as the plain curve that it lists, whatever it looks like.
pub fn read_contour(path: &Path, files: &mut Files) -> Result<FileData> {
    let text = files.text(path)?;
    let sheet = TextTable::new(path, &text);
    plane_table::read(&sheet)
        .map(PlaneTable::into_contour)
        .or_else(|error| if is_in_space(&sheet) { plane_table::of_three_columns(&sheet) } else { Err(error) })
}

/// One plane profile or half of one, whatever it looks like.
pub fn read_profile(path: &Path, files: &mut Files) -> Result<FileData> {
    let text = files.text(path)?;
    let sheet = TextTable::new(path, &text);
    if chord_table::matches(&sheet) {
        return chord_table::read(&sheet);
    }
    if is_in_space(&sheet) {
        return Err(sheet.place.error(
            "the file holds points in space, and a profile lies in a plane",
            "Give one section as two columns, x and y.",
        ));
    }
    Ok(airfoil::read(plane_table::read(&sheet)?))
}

fn is_in_space(sheet: &TextTable) -> bool {
    !plane_table::matches(sheet) && points::usual_width(sheet).is_some_and(|width| width > 2)
}

fn read_sheet(path: &Path, sheet: &TextTable, lent: Option<&Header>, files: &mut Files) -> Result<FileData> {
    if turbogrid::is_inf(sheet) {
        turbogrid::read_inf(path, sheet, files)
    } else if geomturbo::matches(sheet) {
        geomturbo::read(sheet)
    } else if ibl::matches(sheet) {
        ibl::read(sheet)
    } else if plot3d::matches(sheet) {
        plot3d::read(sheet)
    } else if point_sets::matches(sheet) {
        point_sets::read(sheet)
    } else if layup_table::matches(sheet) {
        layup_table::read(sheet)
    } else if chord_table::matches(sheet) {
        chord_table::read(sheet)
    } else if plane_table::matches(sheet) {
        plane_table::read(sheet)
            .map(|table| if table.is_contour() { table.into_contour() } else { airfoil::read(table) })
    } else {
        turbogrid::read_member(path, sheet, files).unwrap_or_else(|| section_table::read(sheet, lent))
    }
}
