//! The library does a user's whole job from the crate's root. This file names no hidden module.

use std::f64::consts::{PI, TAU};

use loftwind::spec::{LayerSpec, LayeredSpec, MandrelShape, ScanSpec, Thickness};
use loftwind::view::{Overlay, View, Viewpoint};
use loftwind::{
    Axis, Cut, Details, Export, Figure, Format, LayerMeasures, Measures, Model, ModelBuilder, PartSpec, Point,
    SectionChoice, SpanRow, TapeStatistics, Units,
};

use crate::support::{Folder, assert_holds, assert_near};

fn example_file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/assets/examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A straight blade whose sections are ellipses of 60 by 8, from z = 100 to 180.
fn elliptical_sections() -> Vec<Vec<Point>> {
    let on_ellipse = |k: u32, z: f64| {
        let (sin, cos) = (TAU * f64::from(k) / 80.0).sin_cos();
        Point::new(30.0 * cos, 4.0 * sin, z)
    };
    [100.0, 140.0, 180.0].map(|z| (0..80).map(|k| on_ellipse(k, z)).collect()).into()
}

/// A builder that holds the data which the descriptions of these tests name.
fn builder_with_data() -> ModelBuilder {
    ModelBuilder::new(Units::Millimetre)
        .sections("blade", &elliptical_sections())
        .file("torus", example_file("torus.xyz"))
        .file("half profile", example_file("measured-profile.csv"))
        .file("point sets", example_file("runner.csv"))
        .file("triangle", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
}

#[track_caller]
fn build(description: &str) -> Model {
    builder_with_data().part(description.parse().unwrap()).build().unwrap()
}

const WOUND: &str = "Wound(mandrel: Tube(radius: 40, length: 200), tape: (width: 6, thickness: 0.2), \
    layers: [Helical(angle: 45), Hoop()])";

#[test]
fn every_kind_of_part_is_built_with_no_file_on_disk() {
    for (description, kind) in [
        (r#"Blade(sections: "blade")"#, "blade"),
        (r#"Net(points: "torus")"#, "net"),
        (r#"Profile(points: "half profile")"#, "profile"),
        (r#"FittedBlade(points: "point sets")"#, "fitted_blade"),
        (r#"Mesh(file: "triangle")"#, "mesh"),
        ("Mandrel(shape: Tube(radius: 40, length: 200))", "mandrel"),
        ("Layered(mandrel: Tube(radius: 40, length: 200), layers: [(thickness: 2)])", "layered"),
        (WOUND, "wound"),
        (
            "Laid(mandrel: Tube(radius: 40, length: 200), tape: (width: 20, thickness: 0.2), plies: [(angle: 0)])",
            "laid",
        ),
        ("Curve(points: [(0, 0), (1, 2), (3, 2), (4, 0)])", "curve"),
        ("Duct(sections: [(at: 0, section: Circle(radius: 20)), (at: 90, section: Circle(radius: 30))])", "duct"),
        ("Volute(base_radius: 100, throat_area: 2000)", "volute"),
        ("Designed(profile: C4, stations: [(at: 0, chord: 50, thickness: 5), (at: 60, chord: 40)])", "blade"),
    ] {
        let part = &build(description).parts[0];
        assert_eq!(part.details.kind_name(), kind);
        assert!(Measures::of(part).area > 0.0, "{description}");
    }
}

#[test]
fn a_typed_description_builds_the_layers_that_it_names() {
    let layer = |thickness: f64| {
        let mut layer = LayerSpec::default();
        (layer.thickness, layer.density) = (Some(Thickness::Constant(thickness)), Some(2000.0));
        layer
    };
    let mut spec = LayeredSpec::default();
    spec.mandrel = Some(MandrelShape::Tube { radius: 50.0, length: 100.0, turnaround: 0.0 });
    spec.layers = vec![layer(2.0), layer(0.5)];
    let mut builder = ModelBuilder::new(Units::Millimetre).part(PartSpec::Layered(spec));
    let model = builder.build().unwrap();
    assert!(matches!(model.parts[0].details, Details::Layered));

    let layers = LayerMeasures::of(model.parts[0].layers().unwrap(), model.units);
    assert_near(layers[0].volume / (PI * (52.0 * 52.0 - 50.0 * 50.0) * 100.0), 1.0, 1e-4);
    assert_near(layers[1].thickness(), 0.5, 1e-4);
    assert_near(layers[1].mass_kg.unwrap() / (2e-6 * layers[1].volume), 1.0, 1e-12);

    let folder = Folder::new();
    builder.save_scene(folder.path("saved.ron")).unwrap();
    let reopened = loftwind::load(&[folder.path("saved.ron")], None).unwrap();
    assert_eq!(reopened.parts[0].layers(), model.parts[0].layers());
}

#[test]
fn the_centre_line_of_wound_tape_lies_on_the_mandrel_and_has_the_stated_length() {
    let model = build(WOUND);
    let body = model.parts[0].layers().unwrap();
    let lines = body.layers[0].tape.as_ref().unwrap().centre_lines(5.0);
    let statistics = &TapeStatistics::of(body, model.units)[0];
    assert_eq!(Some(lines.len()), statistics.circuits);
    lines.iter().flatten().for_each(|&point| assert_near(Axis::Z.radius(point), 40.0, 0.01));

    let steps: Vec<f64> =
        lines.iter().flat_map(|line| line.windows(2)).map(|pair| (pair[1] - pair[0]).norm()).collect();
    assert!(steps.iter().all(|&step| step <= 5.0));
    assert_near(steps.iter().sum::<f64>() / statistics.tape_length, 1.0, 1e-3);
}

#[test]
fn a_blade_is_cut_measured_and_compared() {
    let scan: Vec<Vec<Point>> = vec![elliptical_sections()[1].iter().map(|p| Point::new(p.x, p.y, 130.0)).collect()];
    let mut spec = ScanSpec::new("scan".into());
    (spec.align, spec.units) = (false, Some(Units::Millimetre));
    let blade = r#"Blade(sections: "blade")"#.parse().unwrap();
    let model = builder_with_data().sections("scan", &scan).part(blade).scan(spec).build().unwrap();
    let part = &model.parts[0];

    let curves = SectionChoice::At(Cut::Across(Axis::Z, 123.0)).trace(part, 0.001);
    assert!(curves.len() == 1 && curves[0].is_closed());
    curves[0].points.iter().for_each(|point| assert_near((point.x / 30.0).hypot(point.y / 4.0), 1.0, 1e-3));
    SpanRow::all(part).unwrap().iter().for_each(|row| assert_near(row.chord, 60.0, 0.01));
    assert_near(part.comparison().unwrap().summary.max, 0.0, 0.01);
}

/// The command line's files are read back by other people's programs elsewhere, so the library's must equal them.
#[test]
fn every_format_is_written_as_the_command_line_writes_it() {
    let folder = Folder::new();
    let mut builder = ModelBuilder::new(Units::Millimetre).part(WOUND.parse().unwrap());
    builder.save_scene(folder.path("tube.ron")).unwrap();
    let model = builder.build().unwrap();
    let read = |name: &str| std::fs::read(folder.path(name)).unwrap();
    for (extension, _) in Format::EXTENSIONS {
        Export::new(&model).save(folder.path(&format!("library.{extension}"))).unwrap();
        folder.succeed(&format!("export tube.ron -o command.{extension}"));
        assert!(read(&format!("library.{extension}")) == read(&format!("command.{extension}")), "{extension}");
    }

    let mut export = Export::new(&model);
    export.view.overlay = Overlay::from_id("draft").unwrap();
    export.view.parameters.set_by_id("pull", "0,1,0").unwrap();
    folder.succeed("export tube.ron --overlay draft --pull 0,1,0 -o draft.glb");
    assert!(export.encode(Format::Gltf).unwrap().bytes == read("draft.glb"));

    let mut figure = Figure::new(&model);
    figure.views[0].from = Viewpoint::Front;
    folder.succeed("render tube.ron --view front -o figure.svg");
    assert!(figure.svg().unwrap().bytes == read("figure.svg"));
}

#[cfg(feature = "viewer")]
#[test]
fn a_picture_and_a_report_are_drawn_in_one_process() {
    let (folder, model) = (Folder::new(), loftwind::load(&["example:torus".into()], None).unwrap());
    let mut figure = Figure::new(&model);
    (figure.views[0].overlay, figure.pixels) = (Overlay::Mean, Some([400, 300]));
    assert!(figure.png().unwrap().bytes.starts_with(b"\x89PNG"));
    std::fs::write(folder.path("report.html"), loftwind::html_report(&model, &[]).unwrap()).unwrap();
    assert_holds(&std::fs::read_to_string(folder.path("report.html")).unwrap(), "data:image/png");
}

#[test]
fn mistakes_are_errors_with_a_remedy() {
    let message = |error: loftwind::Error| error.to_string();
    assert_holds(&message("Mandrel(shap: Tube())".parse::<PartSpec>().unwrap_err()), "Did you mean `shape`?");
    assert_holds(&message(ModelBuilder::new(Units::Metre).build().unwrap_err()), "no parts");

    let model = build(r#"Blade(sections: "blade")"#);
    let mut export = Export::new(&model);
    assert_holds(&message(export.save("blade.xyz").unwrap_err()), "no format has this extension");
    assert_holds(&message(export.encode(Format::GCode).unwrap_err()), "one wound part");
    export.sections = Some(SectionChoice::Count(3));
    assert_holds(&message(export.encode(Format::Stl).unwrap_err()), "cannot hold sections");
    export.tolerance = Some(f64::NAN);
    assert_holds(&message(export.encode(Format::Csv).unwrap_err()), "tolerance");

    let mut figure = Figure::new(&model);
    figure.views = vec![View::default(); 2];
    figure.views[0].overlay = Overlay::Mean;
    figure.pixels = Some([0, 300]);
    assert_holds(&message(figure.svg().unwrap_err()), "0 pixels");
}
