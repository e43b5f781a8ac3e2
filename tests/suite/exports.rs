//! Every export of every example and of real blades, read back by other people's readers.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use loftwind::analysis::{Measures, SectionChoice};
use loftwind::geometry::{Bounds, Point};
use loftwind::mesh::Quality;
use loftwind::model::{Model, Part};
use loftwind::scene::examples::EXAMPLES;
use loftwind::write::{self, ExportItem, ExportOptions, Format, SECTION_TOLERANCE};
use serde_json::Value;

use crate::readers::*;
use crate::reference::{files_under, reference};
use crate::support::*;

struct Case {
    name: String,
    model: Model,
    /// Of all its material.
    bounds: Bounds,
    /// Of each part.
    volumes: Vec<Option<f64>>,
}

impl Case {
    fn new(paths: &[PathBuf]) -> Self {
        let model = loftwind::scene::load(paths, None).unwrap_or_else(|error| panic!("{error}"));
        let measures: Vec<Measures> = model.parts.iter().map(|part| Measures::of(part)).collect();
        let bounds = measures.iter().map(|own| own.bounds).collect();
        Self {
            name: paths[0].display().to_string(),
            model,
            bounds,
            volumes: measures.iter().map(|own| own.volume).collect(),
        }
    }

    fn items(&self, fraction: f64) -> Vec<ExportItem> {
        let item = |(index, part): (usize, &std::sync::Arc<Part>)| ExportItem {
            part: part.clone(),
            index,
            scope: Default::default(),
            tolerance: fraction * part.size(),
        };
        self.model.parts.iter().enumerate().map(item).collect()
    }

    fn export(&self, folder: &Folder, name: &str) -> PathBuf {
        let format = Format::of(Path::new(name)).unwrap();
        folder.write(
            name,
            write::encode(format, &self.items(Quality::DEFAULT_TOLERANCE), self.model.units, &ExportOptions::default())
                .unwrap()
                .bytes,
        )
    }

    fn sections(&self, folder: &Folder, name: &str, at: SectionChoice) -> PathBuf {
        let format = Format::of(Path::new(name)).unwrap();
        folder.write(name, write::sections(format, &self.items(SECTION_TOLERANCE), self.model.units, at).unwrap().bytes)
    }

    fn volume(&self) -> Option<f64> {
        self.volumes.iter().copied().sum()
    }

    /// The layers of a body need not reach the ends of the mandrel that they lie on.
    #[track_caller]
    fn assert_fills(&self, found: Bounds) {
        let gaps = [found.min - self.bounds.min, self.bounds.max - found.max].map(|gap| gap / self.bounds.diagonal());
        let is_bare = self.model.layer_count() == 0;
        let is_right = gaps.iter().all(|gap| gap.min() > -2e-4 && (!is_bare || gap.max() < 2e-4));
        assert!(
            is_right && found.diagonal() > 0.6 * self.bounds.diagonal(),
            "{}: {found:?} for {:?}",
            self.name,
            self.bounds
        );
    }

    /// Gives the relative error.
    #[track_caller]
    fn assert_volume(&self, what: &str, found: f64, wanted: f64, tolerance: f64) -> f64 {
        assert!((found - wanted).abs() <= tolerance * wanted, "{}, {what}: {found} for {wanted}", self.name);
        (found / wanted - 1.0).abs()
    }
}

/// Each is exported, and then all are read in one go. Examples that differ only in their view give equal files, which are read once.
fn read_back(cases: &[Case], script: &str, write: impl Fn(&Case, &Folder) -> PathBuf) -> Vec<Value> {
    let (folders, mut known, mut files) =
        (cases.iter().map(|_| Folder::new()).collect::<Vec<_>>(), HashMap::new(), Vec::new());
    let place = |path: PathBuf| {
        *known.entry(std::fs::read(&path).unwrap()).or_insert_with(|| {
            files.push(path);
            files.len() - 1
        })
    };
    let places: Vec<usize> = cases.iter().zip(&folders).map(|(case, folder)| write(case, folder)).map(place).collect();
    let found = read_all(script, &files);
    places.into_iter().map(|place| found[place].clone()).collect()
}

fn point(value: &Value) -> Point {
    Point::from([0, 1, 2].map(|k| number(&value[k])))
}

fn check_solids(cases: &[Case]) {
    let mut worst: f64 = 0.0;
    for (case, found) in cases.iter().zip(read_back(cases, "step.py", |case, folder| case.export(folder, "out.step"))) {
        let of_part = |(part, volume): (&std::sync::Arc<Part>, &Option<f64>)| match part.layers() {
            Some(body) => body
                .layers
                .iter()
                .map(|layer| layer.name.clone())
                .zip(layer_volumes(part).into_iter().map(Some))
                .collect(),
            None => vec![(part.name.clone(), *volume)],
        };
        let wanted: Vec<(String, Option<f64>)> = case.model.parts.iter().zip(&case.volumes).flat_map(of_part).collect();
        let products: Vec<&Value> = list(&found["products"]).iter().filter(|own| own["faces"] != 0).collect();
        assert_eq!(products.len(), wanted.len(), "{}", case.name);
        for (product, (name, volume)) in products.into_iter().zip(wanted) {
            assert!(product["name"] == name && product["valid"] == true, "{}, {name}: {product}", case.name);
            let wanted = volume.unwrap_or(0.0) * (1e3 * case.model.units.in_metres()).powi(3);
            worst =
                worst.max(case.assert_volume(&name, list(&product["volumes"]).iter().map(number).sum(), wanted, 2e-3));
        }
    }
    println!("STEP: volumes within {:.3} %", 100.0 * worst);
}

/// A mesh's volume falls short by as much as its area times its tolerance, which on a thin blade is a per cent.
const MESH_VOLUME: f64 = 5e-3;

fn check_meshes(cases: &[Case]) {
    for name in ["out.stl", "out.obj", "out.glb"] {
        let (is_gltf, mut worst) = (name.ends_with("glb"), 0f64);
        for (case, found) in cases.iter().zip(read_back(cases, "meshes.py", |case, folder| case.export(folder, name))) {
            let (meshes, scale) = (list(&found), if is_gltf { case.model.units.in_metres().recip() } else { 1.0 });
            let upright = |at: Point| if is_gltf { Point::new(at.x, -at.z, at.y) * scale } else { at };
            case.assert_fills(meshes.iter().flat_map(|mesh| list(&mesh["bounds"])).map(point).map(upright).collect());
            if let Some(wanted) = case.volume() {
                meshes.iter().for_each(|mesh| {
                    assert!(
                        mesh["watertight"] == true && number(&mesh["volume"]) > 0.0,
                        "{}, {name}: {mesh}",
                        case.name
                    )
                });
                let found = meshes.iter().map(|mesh| number(&mesh["volume"])).sum::<f64>() * scale.powi(3);
                worst = worst.max(case.assert_volume(name, found, wanted, MESH_VOLUME));
            }
            for layer in
                case.model.parts.iter().flat_map(|part| part.layers()).flat_map(|body| &body.layers).filter(|_| is_gltf)
            {
                assert!(
                    meshes.iter().any(|mesh| mesh["name"] == layer.name),
                    "{}: no node for {}",
                    case.name,
                    layer.name
                );
            }
        }
        println!("{name}: volumes within {:.3} %", 100.0 * worst);
    }
    for (case, objections) in
        cases.iter().zip(read_back(cases, "gltf.cjs", |case, folder| case.export(folder, "out.glb")))
    {
        assert!(list(&objections).is_empty(), "{}: {objections}", case.name);
    }
}

fn check_grids(cases: &[Case]) {
    let mut worst: f64 = 0.0;
    for (case, found) in cases.iter().zip(read_back(cases, "grid.py", |case, folder| case.export(folder, "out.vtu"))) {
        case.assert_fills(list(&found["bounds"]).iter().map(point).collect());
        assert_eq!(found["units"][0], case.model.units.symbol());
        assert!(
            ["normal", "gaussian", "mean", "k1", "k2"].iter().all(|field| found["at_points"][field].is_array()),
            "{}",
            case.name
        );
        let Some(body) = case.model.parts[0].layers() else {
            if let Some(wanted) = case.volume() {
                assert_eq!(found["watertight"], true, "{}", case.name);
                worst = worst.max(case.assert_volume("VTU", number(&found["volume"]), wanted, MESH_VOLUME));
            }
            continue;
        };
        assert!(
            found["inverted"] == 0 && number(&found["hexahedra"]) > 0.0,
            "{}: {} inverted",
            case.name,
            found["inverted"]
        );
        assert_eq!(
            found["at_cells"]["fibre_direction"].is_array(),
            body.layers.iter().any(|layer| layer.fibres.is_some())
        );
        assert_eq!(list(&found["layer_volumes"]).len(), body.layers.len());
        for ((found, wanted), layer) in
            list(&found["layer_volumes"]).iter().zip(layer_volumes(&case.model.parts[0])).zip(&body.layers)
        {
            worst = worst.max(case.assert_volume(&layer.name, number(found), wanted, MESH_VOLUME));
        }
    }
    println!("VTU: volumes within {:.3} %", 100.0 * worst);
}

fn check_sections(cases: &[Case]) {
    let at = SectionChoice::Count(5);
    let in_space = read_back(cases, "drawing.py", |case, folder| case.sections(folder, "out.dxf", at));
    let flat = read_back(cases, "markup.py", |case, folder| case.sections(folder, "out.svg", at));
    for ((case, dxf), svg) in cases.iter().zip(in_space).zip(flat) {
        let units = [("in", 1), ("ft", 2), ("mm", 4), ("cm", 5), ("m", 6)]
            .into_iter()
            .find(|own| own.0 == case.model.units.symbol());
        assert!(
            list(&dxf["faults"]).is_empty() && dxf["units"] == units.unwrap().1,
            "{}: {}",
            case.name,
            dxf["faults"]
        );
        let lines = list(&dxf["lines"]);
        assert!(
            lines.len() >= 3 && lines.len() == tagged(&svg, "polygon").chain(tagged(&svg, "polyline")).count(),
            "{}",
            case.name
        );
        let first: Vec<Point> = list(&lines[0]["points"]).iter().map(point).collect();
        let part = &case.model.parts[0];
        let under = part.surface_at(0.0).filter(|_| part.laminate().is_none()).map_or_else(|| part.clone(), Into::into);
        assert!(farthest(&under, &first) < 1e-7 * case.bounds.diagonal(), "{}", case.name);
        let sheet = &svg[0]["attributes"];
        let [printed, drawn]: [f64; 2] =
            [sheet["width"].as_str().unwrap().strip_suffix("mm"), sheet["viewBox"].as_str().unwrap().split(' ').nth(2)]
                .map(|own| own.unwrap().parse().unwrap());
        assert_near(printed / drawn / (1e3 * case.model.units.in_metres()), 1.0, 1e-8);
    }
}

fn check_round_trips(cases: &[Case]) {
    let mut worst: f64 = 0.0;
    let is_blades = |case: &&Case| {
        case.model
            .parts
            .iter()
            .all(|part| part.blade().is_some() && part.sections.as_ref().is_some_and(|own| own.given.len() > 1))
    };
    for case in cases.iter().filter(is_blades) {
        for (name, at) in [("given.curve", SectionChoice::Given), ("many.csv", SectionChoice::Count(41))] {
            let folder = Folder::new();
            let units = Some(case.model.units).filter(|_| name.ends_with("csv"));
            let again = loftwind::scene::load(&[case.sections(&folder, name, at)], units)
                .unwrap_or_else(|error| panic!("{}: {error}", case.name));
            assert_eq!((again.units, again.parts.len()), (case.model.units, case.model.parts.len()), "{}", case.name);
            for ((own, other), volume) in case.model.parts.iter().zip(&again.parts).zip(&case.volumes) {
                let surface = &own.faces[0].surface;
                let samples =
                    net(97, 23, |u, v| surface.point([surface.u().at_fraction(u), surface.v().at_fraction(v)].into()));
                let gap = farthest(other, &samples.concat()) / own.size();
                assert_near(Measures::of(other).volume.unwrap() / volume.unwrap(), 1.0, 1e-3);
                worst = worst.max(gap);
            }
        }
    }
    println!("sections read again: within {worst:.1e} of the size");
    assert!(worst > 0.0 && worst < 1e-4);
}

fn examples() -> &'static [Case] {
    static CASES: std::sync::OnceLock<Vec<Case>> = std::sync::OnceLock::new();
    CASES.get_or_init(|| EXAMPLES.iter().map(|example| Case::new(&[example.argument()])).collect())
}

fn real_blades() -> &'static [Case] {
    static CASES: std::sync::OnceLock<Vec<Case>> = std::sync::OnceLock::new();
    let alone = [
        "data/blades/geomturbo/Rotor37_Autoblade.geomTurbo",
        "data/blades/geomturbo/cc_autoblade.geomTurbo",
        "data/blades/hannover/0_IGV_Vane.inf",
        "data/blades/hannover/1_Rotor1_Blade.inf",
        "data/blades/hannover/2_Stator1_Vane.inf",
        "data/blades/rotor37_table/hub.csv",
        "data/blades/rotor37_turbogrid/BladeGen.inf",
        "data/blades/stac/R1.inf",
        "data/wind/IEA-15-240-RWT_windio1.yaml",
        "data/wind/IEA-15-240-RWT_windio2.yaml",
        "scenes/drawing-blade.ron",
        "scenes/runner-blade.ron",
        "scenes/shell.ron",
        "scenes/volute.ron",
    ];
    let together = ["hecc", "rotor37_csv"].map(|folder| files_under(&reference(&format!("data/blades/{folder}"))));
    CASES.get_or_init(|| {
        alone.map(|path| vec![reference(path)]).iter().chain(&together).map(|paths| Case::new(paths)).collect()
    })
}

macro_rules! on_all {
    ($($name:ident: $check:ident,)*) => {
        mod of_examples {
            $(#[test] fn $name() { super::$check(super::examples()) })*
        }
        mod of_real_blades {
            $(#[test] #[ignore = "needs LOFTWIND_REFERENCE"] fn $name() { super::$check(super::real_blades()) })*
        }
    };
}

on_all! {
    solids_are_valid_and_have_the_right_volume: check_solids,
    meshes_are_watertight_face_outward_and_have_the_right_size: check_meshes,
    grids_have_their_fields_and_no_inverted_cell: check_grids,
    sections_are_drawn_at_full_size: check_sections,
    sections_read_back_as_the_same_blade: check_round_trips,
}
