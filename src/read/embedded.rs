//! The example scenes and their data files, which are compiled into the program so that it runs from any folder.

use std::path::Path;

/// A path that begins with this prefix names a compiled-in file, as in `example:impeller.ron`.
pub const EXAMPLE_PREFIX: &str = "example:";

/// The content of the compiled-in file that has the file name of `path`, if there is one.
pub fn content(path: &Path) -> Option<&'static [u8]> {
    let wanted = path.file_name()?;
    EMBEDDED.iter().find(|(name, _)| wanted == *name).map(|(_, bytes)| *bytes)
}

/// Pairs each name with the content of that file in `assets/examples`.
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
