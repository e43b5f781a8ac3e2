//! What kind of part a file's data make, and what each kind takes from its files.

use std::path::{Path, PathBuf};

use super::schema::{BladeSpec, FileList, LayeredSpec, MandrelSpec, MeshSpec, NetSpec, PartSpec};
use super::source::{Recipe, Source};
use crate::error::{Error, Place, Result};
use crate::model::Finding;
use crate::parts::fitted::FittedSpec;
use crate::parts::mandrel::{Dome, MandrelShape, PlanePoints, Vessel};
use crate::parts::profile::ProfileSpec;
use crate::parts::wound::{self, WoundSpec};
use crate::parts::{Tables, blade};
use crate::read::{BladeData, Content, FileData, Layup};
use crate::text::counted;

/// A file that a part names.
pub struct Input {
    pub written: String,
    pub path: PathBuf,
    pub data: FileData,
}

pub fn specs(data: &FileData, file: String) -> Vec<PartSpec> {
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

/// One side in the plane, from the nose. An airfoil file that was cut short after one side starts at the tail.
fn is_half_profile(blades: &[BladeData]) -> bool {
    let [blade] = blades else { return false };
    let [section] = &blade.sections[..] else { return false };
    blade::is_one_sided(blade)
        && section.curves[0].iter().all(|point| point.z == 0.0)
        && section.curves[0].is_sorted_by(|a, b| a.x <= b.x)
}

/// A dome's contour and a lay-up table, opened together, are one vessel. Its cylinder is two diameters long.
pub fn tank(all: &[FileData], files: &[String]) -> Option<PartSpec> {
    let dome = all.iter().position(|data| matches!(data.content, Content::Contour(_))).filter(|_| all.len() == 2)?;
    let Content::Layup(Layup::Table(rows)) = &all[1 - dome].content else { return None };
    let vessel = Vessel {
        length: 2.0 * rows[0].surface_diameter,
        dome: Dome::Contour(files[dome].clone()),
        ..Vessel::default()
    };
    let (mandrel, layup) = (Some(MandrelShape::Vessel(vessel)), Some(files[1 - dome].clone()));
    Some(PartSpec::Wound(Box::new(WoundSpec { mandrel, layup, ..WoundSpec::default() })))
}

pub fn source(
    spec: &PartSpec,
    inputs: Vec<Input>,
    scene: Option<&Place>,
    findings: &mut Vec<Finding>,
) -> Result<Source> {
    let place = scene
        .cloned()
        .or_else(|| Some(Place::file(inputs.first()?.path.display())))
        .unwrap_or_else(|| Place::file("the scene"));
    let from_files = common_stem(inputs.iter().map(|input| input.path.as_path()));
    let (given_name, own_name, recipe) =
        recipe(spec, inputs, from_files, findings).map_err(|error| error.or_at(&place))?;
    Ok(Source {
        name: if given_name.trim().is_empty() { own_name } else { given_name.to_owned() },
        place,
        recipe,
        scanned: None,
    })
}

/// With the name that the scene gives the part, and the one that it has without.
fn recipe<'a>(
    spec: &'a PartSpec,
    inputs: Vec<Input>,
    from_files: Option<String>,
    findings: &mut Vec<Finding>,
) -> Result<(&'a str, String, Recipe)> {
    if inputs.is_empty() && matches!(spec, PartSpec::Blade(_) | PartSpec::Net(_)) {
        return Err(Error::new("a part names no file", "Give it the name of its data file."));
    }
    let tables = |inputs: Vec<Input>| -> Tables {
        inputs.into_iter().map(|input| (input.written, input.data.content)).collect()
    };
    let named = |usual: &str| from_files.clone().unwrap_or_else(|| usual.to_owned());
    Ok(match spec {
        PartSpec::Net(spec) => {
            let nets = |input: Input| match input.data.content {
                Content::Nets(nets) => Ok(nets),
                ref other => Err(other_kind(&input.path, "net of points", other)),
            };
            (
                &spec.name,
                named("net"),
                Recipe::Net {
                    nets: inputs.into_iter().map(nets).collect::<Result<Vec<_>>>()?.concat(),
                    spline: spec.spline,
                },
            )
        }
        PartSpec::Blade(spec) => {
            let blades = |input: Input| match input.data.content {
                Content::Blades(blades) => Ok(blades),
                ref other => Err(other_kind(&input.path, "blade sections", other)),
            };
            let (data, neighbours) =
                chosen_blade(spec.blade, inputs.into_iter().map(blades).collect::<Result<_>>()?, findings)?;
            let numbered = spec.blade.map_or_else(|| named("blade"), |number| format!("{} {number}", named("blade")));
            let options = blade::Options {
                edge_radii: spec.edge_radii,
                spline: spec.spline,
                smoothing: spec.smoothing,
                tolerance: spec.tolerance,
                axis: spec.axis,
                count: spec.count,
            };
            (
                &spec.name,
                data.name.clone().filter(|name| !name.trim().is_empty()).unwrap_or(numbered),
                Recipe::Blade { data, neighbours, options: Box::new(options), laminate: spec.laminate.clone() },
            )
        }
        PartSpec::Mandrel(MandrelSpec { name, shape, tolerance }) => (
            name,
            named("mandrel"),
            Recipe::Mandrel { shape: shape.clone(), tolerance: *tolerance, tables: tables(inputs) },
        ),
        PartSpec::Layered(LayeredSpec { name, mandrel, tolerance, interfaces: FileList(files), layers }) => {
            let (tables, layers) = (tables(inputs), layers.clone());
            let recipe = match (mandrel, files.is_empty(), *tolerance) {
                (Some(shape), true, tolerance) => Recipe::OnMandrel { shape: shape.clone(), tolerance, tables, layers },
                (None, false, None) => Recipe::Between { files: files.clone(), tables, layers },
                (None, false, Some(_)) => {
                    return Err(Error::new(
                        "interfaces pass through their points, and take no tolerance",
                        "Remove `tolerance`.",
                    ));
                }
                _ => {
                    return Err(Error::new(
                        "a layered part needs either `mandrel` or `interfaces`",
                        "Give one of them, and not both.",
                    ));
                }
            };
            (name, named("body"), recipe)
        }
        PartSpec::Wound(spec) => {
            let mut tables = tables(inputs);
            let whole = match spec.layup.as_ref().and_then(|file| tables.remove(file)) {
                Some(Content::Layup(layup)) => wound::with_layup(spec, &layup, findings),
                _ => (**spec).clone(),
            };
            (&spec.name, named("wound part"), Recipe::Wound { spec: Box::new(whole), tables })
        }
        PartSpec::Profile(spec) => {
            (&spec.name, named("profile"), Recipe::Profile { spec: spec.clone(), tables: tables(inputs) })
        }
        PartSpec::FittedBlade(spec) => match inputs.into_iter().next().map(|input| input.data.content) {
            Some(Content::PointSets(sets)) => (&spec.name, named("blade"), Recipe::Fitted { spec: spec.clone(), sets }),
            _ => {
                let remedy =
                    "Give it the columns set, x, y, z, with sets such as `suction`, `suction_hub` and `leading_edge`.";
                return Err(Error::new(
                    format!("{} does not say which set each point belongs to", spec.points),
                    remedy,
                ));
            }
        },
        PartSpec::Mesh(spec) => match inputs.into_iter().next().map(|input| input.data.content) {
            Some(Content::Mesh(mesh)) => (&spec.name, named("mesh"), Recipe::Mesh(mesh)),
            _ => return Err(Error::new(format!("{} holds no mesh", spec.file), "Name an STL, PLY or OBJ file.")),
        },
        PartSpec::Curve(spec) => {
            (&spec.name, named("curve"), Recipe::Curve { spec: spec.clone(), tables: tables(inputs) })
        }
        PartSpec::Duct(spec) => {
            (&spec.name, "duct".into(), Recipe::Duct { spec: spec.clone(), tables: tables(inputs) })
        }
        PartSpec::Volute(spec) => {
            (&spec.name, "volute".into(), Recipe::Volute { spec: spec.clone(), tables: tables(inputs) })
        }
        PartSpec::Designed(spec) => {
            (&spec.name, "designed blade".into(), Recipe::Designed { spec: spec.clone(), tables: tables(inputs) })
        }
        PartSpec::Laid(spec) => {
            (&spec.name, named("laid part"), Recipe::Laid { spec: spec.clone(), tables: tables(inputs) })
        }
    })
}

fn other_kind(path: &Path, wanted: &str, found: &Content) -> Error {
    let entry = match found {
        Content::Blades(_) => "Blade(sections: ...)",
        Content::Nets(_) => "Net(points: ...)",
        Content::Interfaces(_) => "Layered(interfaces: ...)",
        Content::Contour(_) => "Mandrel(shape: Revolved(contour: ...))",
        Content::Layup(_) => "Wound(layup: ...)",
        Content::Mesh(_) => "Mesh(file: ...)",
        Content::PointSets(_) => "FittedBlade(points: ...)",
    };
    Error::new(format!("{} holds no {wanted}", path.display()), format!("Open it as `{entry}`."))
}

/// The chosen blade with the sections of all its files, and the other blades of those files.
fn chosen_blade(
    number: Option<usize>,
    files: Vec<Vec<BladeData>>,
    findings: &mut Vec<Finding>,
) -> Result<(BladeData, Vec<BladeData>)> {
    let (mut chosen, mut neighbours): (Option<BladeData>, Vec<BladeData>) = Default::default();
    for mut blades in files {
        let held = counted(blades.len(), "blade");
        if !(1..=blades.len()).contains(&number.unwrap_or(1)) {
            return Err(Error::new(
                format!("there is no blade {}: the file holds {held}", number.unwrap_or(1)),
                "Count `blade` from 1.",
            ));
        }
        if number.is_none() && blades.len() > 1 {
            findings.push(Finding::assumption(format!("took the first of {held}; `blade: 2` takes the second")));
        }
        let blade = blades.remove(number.unwrap_or(1) - 1);
        match &mut chosen {
            Some(whole) => {
                whole.name.take_if(|name| Some(&*name) != blade.name.as_ref());
                whole.sections.extend(blade.sections);
                whole.matching = None;
            }
            None => chosen = Some(blade),
        }
        neighbours.extend(blades);
    }
    Ok((chosen.unwrap_or_default(), neighbours))
}

/// One file's name without its extension, or what several have in common before their numbers.
fn common_stem<'a>(paths: impl Iterator<Item = &'a Path>) -> Option<String> {
    let stems = paths.map(|path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    let shared = |a: String, b: String| {
        let start: String = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
        start.trim_end_matches(|c: char| !c.is_alphabetic()).to_owned()
    };
    stems.reduce(shared).filter(|stem| !stem.is_empty())
}
