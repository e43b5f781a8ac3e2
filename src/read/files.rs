//! Where input comes from: the disk, or the examples that are compiled in.

use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::table::text;
use crate::error::{Place, Result};

/// Paths that begin with this name a compiled-in file.
pub const EXAMPLE_PREFIX: &str = "example:";

const LARGEST_FILE: u64 = 256 << 20;

macro_rules! embedded {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_bytes!(concat!("../../assets/examples/", $name)))),*]
    };
}

const EMBEDDED: &[(&str, &[u8])] = embedded![
    "compressor-blade.ron",
    "compressor-blade-21.ron",
    "compressor-blade.csv",
    "turbine-row.ron",
    "turbine-row.geomTurbo",
    "impeller.ron",
    "impeller.geomTurbo",
    "wing.ron",
    "naca4412.dat",
    "profile-fit.ron",
    "measured-profile.csv",
    "designed-row.ron",
    "laminated-fan.ron",
    "runner-blade.ron",
    "runner.ron",
    "runner-scan.ron",
    "runner.csv",
    "runner-scan.xyz",
    "volute.ron",
    "duct.ron",
    "contour.ron",
    "torus.ron",
    "torus.xyz",
    "vessel.ron",
    "vessel-layers.ron",
    "nozzle.ron",
    "spar.ron",
    "spar-layers.ron",
    "elbow.ron",
    "nozzle.csv",
    "wound-vessel.ron",
    "wound-spar.ron",
    "wound-tube.ron",
    "slip-and-bridge.ron",
    "laid-panel.ron",
    "skin.csv",
    "new-blade.ron",
    "new-mandrel.ron",
    "new-layered.ron",
    "new-wound.ron",
    "new-laid.ron",
    "new-curve.ron",
    "new-duct.ron",
    "new-volute.ron",
];

/// Reads files, and remembers each one asked for so that the window can watch them.
#[derive(Debug, Clone, Default)]
pub struct Files {
    pub asked: Vec<PathBuf>,
    /// The same of those that are compiled in.
    pub embedded: Vec<PathBuf>,
}

impl Files {
    /// Those that are compiled in first.
    pub fn all(&self) -> Vec<PathBuf> {
        [&self.embedded[..], &self.asked].concat()
    }

    pub fn is_embedded(path: &Path) -> bool {
        path.to_string_lossy().starts_with(EXAMPLE_PREFIX)
    }

    pub fn bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        let place = Place::file(path.display());
        let known = if Self::is_embedded(path) { &mut self.embedded } else { &mut self.asked };
        known.extend((!known.iter().any(|known| known == path)).then(|| path.to_owned()));
        if Self::is_embedded(path) {
            let found = EMBEDDED.iter().find(|(name, _)| path.file_name().is_some_and(|file| file == *name));
            return found.map(|(_, bytes)| bytes.to_vec()).ok_or_else(|| {
                place.error(
                    "the examples hold no such file",
                    "Save the example with `loftwind new` before you change its files.",
                )
            });
        }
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
                format!("the file is larger than {} MB", LARGEST_FILE >> 20),
                "Export fewer points, or only the part you need.",
            )
        };
        let file = std::fs::File::open(path).map_err(unreadable)?;
        let length = Some(file.metadata().map_or(0, |about| about.len()))
            .filter(|&length| length <= LARGEST_FILE)
            .ok_or_else(too_large)?;
        // A pipe or a device states no length.
        let mut bytes = Vec::with_capacity(length as usize);
        file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > LARGEST_FILE { Err(too_large()) } else { Ok(bytes) }
    }

    /// The file as text with `\n` line ends, whatever its encoding. A workbook becomes tab-separated text.
    pub fn text(&mut self, path: &Path) -> Result<String> {
        text::decode_table(&self.bytes(path)?).map_err(|error| error.or_at(&Place::file(path.display())))
    }
}
