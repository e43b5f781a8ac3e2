//! Fetches a file's bytes from the disk, from memory or from the compiled-in examples, and records which files were asked for.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::decode;
use super::embedded::{self, EXAMPLE_PREFIX};
use crate::error::{Place, Result};

/// A larger file is refused, so that a wrong file name cannot exhaust the memory.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// Reads files, and remembers their paths, so that the window can watch them and no output overwrites them.
#[derive(Debug, Clone, Default)]
pub struct Files {
    /// The paths on the disk that were asked for, whether or not they could be read.
    pub disk_paths: Vec<PathBuf>,
    /// The paths of compiled-in examples that were asked for.
    pub example_paths: Vec<PathBuf>,
    /// The content of the files that are held in memory, by their paths.
    in_memory: BTreeMap<PathBuf, Vec<u8>>,
}

impl Files {
    /// Holds a file in memory. Reading `path` then gives these `bytes`, whatever is on the disk, and is not recorded.
    pub fn insert(&mut self, path: PathBuf, bytes: Vec<u8>) {
        self.in_memory.insert(path, bytes);
    }

    /// Every path that was asked for, with those of the compiled-in examples first.
    pub fn all(&self) -> Vec<PathBuf> {
        [&self.example_paths[..], &self.disk_paths].concat()
    }

    /// Whether `path` names a compiled-in example, and not a file on the disk.
    pub fn is_embedded(path: &Path) -> bool {
        path.to_string_lossy().starts_with(EXAMPLE_PREFIX)
    }

    /// The content of the file. Fails if it is missing, unreadable or larger than 256 MB.
    pub fn bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        if let Some(bytes) = self.in_memory.get(path) {
            return Ok(bytes.clone());
        }
        let is_embedded = Self::is_embedded(path);
        let recorded = if is_embedded { &mut self.example_paths } else { &mut self.disk_paths };
        if !recorded.iter().any(|known| known == path) {
            recorded.push(path.to_owned());
        }
        if is_embedded { read_example(path) } else { read_from_disk(path) }
    }

    /// The file as text with `\n` line ends, whatever its encoding. A workbook becomes tab-separated text.
    pub fn text(&mut self, path: &Path) -> Result<String> {
        decode::table_text(&self.bytes(path)?).map_err(|error| error.or_at(&Place::file(path.display())))
    }
}

fn read_example(path: &Path) -> Result<Vec<u8>> {
    embedded::content(path).map(<[u8]>::to_vec).ok_or_else(|| {
        Place::file(path.display()).error(
            "the examples hold no such file",
            "Save the example with `loftwind new` before you change its files.",
        )
    })
}

fn read_from_disk(path: &Path) -> Result<Vec<u8>> {
    let place = Place::file(path.display());
    if path.is_dir() {
        return Err(place.error("this is a folder", "Name the file or files in it that you want to open."));
    }
    let unreadable = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => place.error("there is no such file", "Check the name and the folder."),
        _ => place.error(
            format!("the file cannot be read: {error}"),
            "Check that you may read it, and that no other program locks it.",
        ),
    };
    let too_large = || {
        place.error(
            format!("the file is larger than {} MB", MAX_FILE_BYTES >> 20),
            "Export fewer points, or only the part you need.",
        )
    };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let stated_length = file.metadata().map_or(0, |metadata| metadata.len());
    if stated_length > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe or a device states no length, so the limit is applied again while reading.
    let mut bytes = Vec::with_capacity(stated_length as usize);
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_in_memory_is_read_and_only_the_others_are_recorded() {
        let mut files = Files::default();
        files.insert("points.csv".into(), b"1,2,3\r\n4,5,6".into());
        assert_eq!(files.text(Path::new("points.csv")).unwrap(), "1,2,3\n4,5,6");
        assert!(files.bytes(Path::new("no such file")).is_err());
        assert_eq!(files.all(), [Path::new("no such file")]);
    }
}
