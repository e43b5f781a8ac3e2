//! Which parts data files describe when they are opened without a scene.

use super::part_spec::PartSpec;
use crate::parts::FileList;
use crate::parts::blade::{self, BladeSpec};
use crate::parts::fitted::FittedSpec;
use crate::parts::layered::LayeredSpec;
use crate::parts::mandrel::{Dome, MandrelShape, MandrelSpec, PlanePoints, Vessel};
use crate::parts::mesh::MeshSpec;
use crate::parts::net::NetSpec;
use crate::parts::profile::ProfileSpec;
use crate::parts::wound::WoundSpec;
use crate::read::{BladeData, Content, FileData, Layup};

/// The parts that `files` make, where `contents` holds what each file holds.
///
/// Files of one section or one side each make one blade. A dome's contour and a lay-up table make one wound vessel.
/// Any other file makes parts of its own.
pub fn parts_of_files(files: Vec<String>, contents: &[FileData]) -> Vec<PartSpec> {
    if contents.len() > 1 && contents.iter().all(is_piece_of_a_blade) {
        return vec![PartSpec::Blade(BladeSpec { sections: FileList(files), ..BladeSpec::default() })];
    }
    match wound_vessel(&files, contents) {
        Some(vessel) => vec![vessel],
        None => files.into_iter().zip(contents).flat_map(|(file, data)| parts_of_file(file, data)).collect(),
    }
}

/// Whether the file holds just one section, or one side, of one blade.
fn is_piece_of_a_blade(data: &FileData) -> bool {
    let Content::Blades(blades) = &data.content else { return false };
    matches!(&blades[..], [blade] if blade.sections.len() == 1 || blade::is_one_sided(blade))
}

fn parts_of_file(file: String, data: &FileData) -> Vec<PartSpec> {
    let files = FileList(vec![file.clone()]);
    match &data.content {
        Content::Interfaces(_) => vec![PartSpec::Layered(LayeredSpec { interfaces: files, ..LayeredSpec::default() })],
        Content::Contour(_) => {
            let shape = MandrelShape::Revolved { contour: PlanePoints::File(file), straight: false };
            vec![PartSpec::Mandrel(MandrelSpec { name: String::new(), shape, tolerance: None })]
        }
        Content::Layup(_) => vec![PartSpec::Wound(Box::new(WoundSpec { layup: Some(file), ..WoundSpec::default() }))],
        Content::PointSets(_) => vec![PartSpec::FittedBlade(FittedSpec { points: file, ..FittedSpec::default() })],
        Content::Mesh(_) => vec![PartSpec::Mesh(MeshSpec { name: String::new(), file })],
        Content::Nets(_) => vec![PartSpec::Net(NetSpec { points: files, ..NetSpec::default() })],
        Content::Blades(blades) if is_half_profile(blades) => {
            vec![PartSpec::Profile(ProfileSpec { points: file, ..ProfileSpec::default() })]
        }
        Content::Blades(blades) => {
            let spec = |number| BladeSpec {
                sections: files.clone(),
                blade: (blades.len() > 1).then_some(number),
                ..BladeSpec::default()
            };
            (1..=blades.len()).map(spec).map(PartSpec::Blade).collect()
        }
    }
}

/// Whether the file holds one side of a plane profile, starting at the leading edge.
///
/// An airfoil file that was cut short after one side starts at the trailing edge, so it is not taken for one.
fn is_half_profile(blades: &[BladeData]) -> bool {
    let [blade] = blades else { return false };
    let [section] = &blade.sections[..] else { return false };
    blade::is_one_sided(blade)
        && section.curves[0].iter().all(|point| point.z == 0.0)
        && section.curves[0].is_sorted_by(|a, b| a.x <= b.x)
}

/// The vessel that a dome's contour and a lay-up table make together, if the files are just those two.
///
/// Neither file gives the length of the cylinder, so it is taken as two diameters.
fn wound_vessel(files: &[String], contents: &[FileData]) -> Option<PartSpec> {
    let is_contour = |data: &FileData| matches!(data.content, Content::Contour(_));
    let dome = contents.iter().position(is_contour).filter(|_| contents.len() == 2)?;
    let table = 1 - dome;
    let Content::Layup(Layup::Table(rows)) = &contents[table].content else { return None };
    let vessel = Vessel {
        length: 2.0 * rows[0].surface_diameter,
        dome: Dome::Contour(files[dome].clone()),
        ..Vessel::default()
    };
    let (mandrel, layup) = (Some(MandrelShape::Vessel(vessel)), Some(files[table].clone()));
    Some(PartSpec::Wound(Box::new(WoundSpec { mandrel, layup, ..WoundSpec::default() })))
}
