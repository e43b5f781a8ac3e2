//! Opens data files: as whatever they hold, or as the contour, lay-up, profile or scan that the caller expects.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::data::{Content, FileData, Scan};
use super::decode;
use super::files::Files;
use super::format::{Confidence, Format, RawFile, TextFile};
use super::formats::{FORMATS, chord_table, layup_table, plane_curve, wind};
use super::recognition::{recognise_bytes, recognise_text, unknown_format};
use super::table::{PlaneTable, is_in_space, read_scan_table};
use crate::error::{Place, Result};

/// Reads data files of any supported format, each with the files that it names or that name it.
///
/// The result has one entry for each path, in order. A table with no header borrows that of another among the files.
pub fn read(paths: &[PathBuf], files: &mut Files) -> Result<Vec<FileData>> {
    read_with(FORMATS, paths, files)
}

/// Works like [`read`], but knows only the given `formats`. Their order does not matter.
pub fn read_with(formats: &[Format], paths: &[PathBuf], files: &mut Files) -> Result<Vec<FileData>> {
    let mut read_from_bytes = Vec::new();
    let mut texts = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let bytes = files.bytes(path)?;
        let file = RawFile::new(Place::file(path.display()), &bytes);
        match recognise_bytes(formats, &file) {
            Some(format) => read_from_bytes.push((index, format.read(&file)?)),
            None => {
                let text = decode::table_text(&bytes).map_err(|error| error.or_at(&file.place))?;
                texts.push((path.as_path(), decode::with_plain_spaces(text)));
            }
        }
    }
    let mut contents = read_texts(formats, &texts, files)?;
    for (index, data) in read_from_bytes {
        contents.insert(index, data);
    }
    Ok(contents)
}

/// Reads decoded files as one group, in which the first header that names a point's coordinates is shared.
fn read_texts(formats: &[Format], texts: &[(&Path, String)], files: &mut Files) -> Result<Vec<FileData>> {
    let group: Vec<TextFile> = texts.iter().map(|(path, text)| TextFile::new(path, text)).collect();
    let shared_header = group.iter().flat_map(|file| &file.header).find(|header| header.names_a_point()).cloned();
    let read = |file: TextFile| {
        let file = TextFile { shared_header: shared_header.clone(), ..file };
        recognise_text(formats, &file).ok_or_else(|| unknown_format(formats, &file.table))?.read(&file, files)
    };
    group.into_iter().map(read).collect()
}

/// Reads a file that must hold a lay-up. A table is taken for a lay-up table, even if its numbers are unusual for one.
pub fn read_layup(path: &Path, files: &mut Files) -> Result<FileData> {
    let text = files.text(path)?;
    let file = TextFile::new(path, &text);
    match read_if_signed(&file, files)? {
        Some(data @ FileData { content: Content::Layup(_), .. }) => Ok(data),
        _ if wind::is_json(&text) => wind::read(&file),
        _ => layup_table::read(&file.table),
    }
}

/// Reads a file that must hold a plane contour. A table is taken as it stands, even if it looks like an airfoil.
pub fn read_contour(path: &Path, files: &mut Files) -> Result<FileData> {
    let text = files.text(path)?;
    let file = TextFile::new(path, &text);
    if let Some(data @ FileData { content: Content::Contour(_), .. }) = read_if_signed(&file, files)? {
        return Ok(data);
    }
    let table = match PlaneTable::read(&file.table) {
        Err(_) if is_in_space(&file.table, file.header.as_ref()) => PlaneTable::from_three_columns(&file.table),
        result => result,
    };
    table.map(plane_curve::into_contour)
}

/// Reads a file that must hold one plane profile or half of one, even if it looks like a contour.
pub fn read_profile(path: &Path, files: &mut Files) -> Result<FileData> {
    let text = files.text(path)?;
    let file = TextFile::new(path, &text);
    if chord_table::recognise(&file).is_some() {
        return chord_table::read(&file);
    }
    if is_in_space(&file.table, file.header.as_ref()) {
        return Err(file.table.place.error(
            "the file holds points in space, and a profile lies in a plane",
            "Give one section as two columns, x and y.",
        ));
    }
    PlaneTable::read(&file.table).map(plane_curve::into_airfoil)
}

/// Reads the file in the format that it states by a signature. Returns `None` if it has no signature.
fn read_if_signed(file: &TextFile, files: &mut Files) -> Result<Option<FileData>> {
    let format = recognise_text(FORMATS, file).filter(|format| format.confidence() == Confidence::Signature);
    format.map(|format| format.read(file, files)).transpose()
}

/// Reads what a scanner or a measuring machine writes: a mesh, or a table of points in any order.
pub fn read_scan(path: &Path, files: &mut Files) -> Result<Scan> {
    let bytes = files.bytes(path)?;
    let file = RawFile::new(Place::file(path.display()), &bytes);
    if let Some(format) = recognise_bytes(FORMATS, &file)
        && let FileData { content: Content::Mesh(mesh), findings, .. } = format.read(&file)?
    {
        return Ok(Scan { findings, ..Arc::unwrap_or_clone(mesh) });
    }
    let place = file.place;
    let text = decode::text(&bytes).map_err(|error| error.or_at(&place))?;
    // A scan may have millions of rows, so the bytes are freed before those are parsed.
    drop(bytes);
    read_scan_table(path, &text)?.validated(&place)
}

/// Whether a format that reads bytes claims the file, as those of meshes do. Such a file is no scene and no table.
pub fn is_mesh(bytes: &[u8]) -> bool {
    recognise_bytes(FORMATS, &RawFile::new(Place::default(), bytes)).is_some()
}
