//! Pictures of layered bodies from the shipped program, read back pixel by pixel.

use loftwind::figure::{Canvas, Composition, Palette, Picture, Rgb, ShownPart};
use loftwind::scene::View;

use crate::figures::{difference, pixel, render};
use crate::support::*;

/// Eight layers of 0.125 mm on a body 400 mm across.
const THIN: &str = "Layered(mandrel: Vessel(radius: 200, length: 400, opening_radius: 30), layers: [(thickness: 0.125, angle: [0, 90], count: 8)])";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("thin.ron", scene_of(THIN));
    folder
}

/// Which layer's hue a pixel has, whatever its shade. 0 is the mandrel, and `None` the background or a line.
fn layer_at(picture: &Picture, x: usize, y: usize) -> Option<usize> {
    let [red, green, blue, _] = pixel(picture, x, y);
    let tint = |Rgb(colour): Rgb| {
        colour.map(|channel| f64::from(channel) / colour.iter().map(|&channel| f64::from(channel)).sum::<f64>())
    };
    let colours = [Palette::MANDREL].into_iter().chain((0..8).map(|index| Palette::layer(index, 8)));
    let miss =
        |colour: Rgb| tint(colour).iter().zip(tint(Rgb([red, green, blue]))).map(|(a, b)| (a - b).abs()).sum::<f64>();
    let (number, _) = colours.enumerate().min_by(|a, b| miss(a.1).total_cmp(&miss(b.1)))?;
    (red.min(green).min(blue) < 250 && red.max(green).max(blue) > 70).then_some(number)
}

/// The layers along a line of pixels, each with its number of pixels. Runs of one or two are edges.
fn runs(picture: &Picture, places: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
    let found: Vec<Option<usize>> = places.map(|(x, y)| layer_at(picture, x, y)).collect();
    found.chunk_by(|a, b| a == b).filter(|run| run.len() > 2).filter_map(|run| Some((run[0]?, run.len()))).collect()
}

#[test]
fn thin_layers_never_show_through_one_another() {
    let folder = folder();
    // With every other layer hidden, the sides of all the rest are drawn, 0.125 mm apart.
    for (flags, under, top) in [
        ("", "--layers 2,4,6,8", "8"),
        ("--view 20,7", "--layers 1", "1"),
        ("--view 80,-3 --cut x=120", "--layers 1,3-5,7", "7"),
    ] {
        let [all, alone] = [under, &format!("--solo {top} --mandrel hidden")].map(|layers| {
            render(&folder, &format!("thin.ron --bare --no-fibres --size 600x450 --focus 0,0,200,700 {flags} {layers}"))
        });
        let is_within = |&(x, y): &(usize, usize)| {
            (x - 2..=x + 2).all(|i| (y - 2..=y + 2).all(|j| difference(pixel(&alone, i, j), pixel(&alone, x, y)) < 20))
        };
        let places =
            (2..598).flat_map(|x| (2..448).map(move |y| (x, y))).filter(|&(x, y)| pixel(&alone, x, y) != [255; 4]);
        // The openings look onto the mandrel in one picture, and onto the inside in the other.
        let is_outside =
            |&(x, y): &(usize, usize)| layer_at(&all, x, y) != Some(0) || layer_at(&all, x + 1, y + 1) != Some(0);
        let compared: Vec<_> = places.filter(is_within).filter(is_outside).collect();
        let differing =
            compared.iter().filter(|&&(x, y)| difference(pixel(&all, x, y), pixel(&alone, x, y)) > 2).count();
        assert!(compared.len() > 20_000 && differing == 0, "{flags}: {differing} of {}", compared.len());
    }
}

#[test]
fn cut_faces_show_each_layer_in_its_colour_and_at_its_thickness() {
    let folder = folder();
    for (flags, millimetres) in [("--cut x=0", 1.0), ("--cut half", 1.0), ("--cut half --exaggerate 10", 10.0)] {
        let (middle, height) = (200.0 + millimetres / 2.0, 1.5 * millimetres);
        let picture = render(
            &folder,
            &format!("thin.ron --bare --size 400x300 --view right --focus 0,{middle},100,{height} {flags}"),
        );
        for y in [20, 150, 280] {
            let found = runs(&picture, (90..400).map(|x| (x, y)));
            assert_eq!(found.iter().map(|(number, _)| *number).collect::<Vec<_>>(), Vec::from_iter(0..=8), "{flags}");
            found[1..].iter().for_each(|&(_, pixels)| assert_near(pixels as f64, 25.0, 1.5));
        }
    }
}

#[test]
fn steps_show_every_layer_in_turn_and_an_exploded_view_parts_them() {
    let folder = folder();
    let numbers = |found: Vec<(usize, usize)>| found.into_iter().map(|(number, _)| number).collect::<Vec<_>>();
    let stepped = render(&folder, "thin.ron --bare --no-fibres --steps --view right --size 300x400");
    assert_eq!(numbers(runs(&stepped, (0..400).map(|y| (150, y)))), Vec::from_iter(0..=8));
    let exploded =
        render(&folder, "thin.ron --bare --no-fibres --explode 1 --layers 1,3,5 --view right --size 600x300");
    assert_eq!(numbers(runs(&exploded, (0..600).map(|x| (x, 150)))), [5, 3, 1, 0, 1, 3, 5]);
}

#[test]
fn overlays_colour_the_layer_in_sight() {
    let folder = Folder::new();
    folder.write(
        "tube.ron",
        scene_of("Layered(mandrel: Tube(radius: 50, length: 200), layers: [(thickness: 10, count: 3)])"),
    );
    let middle = |flags: &str| {
        pixel(&render(&folder, &format!("tube.ron --bare --view right --size 200x150 --colours grey {flags}")), 100, 75)
    };
    // Each range has the true value at its middle.
    let grey = middle("--overlay thickness --range 0,60");
    for flags in [
        "--overlay thickness --layers 2 --range 0,20",
        "--overlay k1 --peel 1 --range 0,0.028571",
        "--overlay mean --surface 1.5 --range 0,0.015385",
    ] {
        assert!(difference(middle(flags), grey) <= 2, "{flags}");
    }
    assert!(difference(middle("--overlay k1 --range 0,0.028571"), grey) > 8);
    assert!(difference(middle("--overlay normals --solo 1"), [255, 128, 128, 255]) <= 4);
}

#[test]
fn a_stored_view_equals_its_flags_and_states_its_exaggeration() {
    let folder = folder();
    let view = r#"view: (layers: "1-2,4-", peel: 1, select: "2", steps: true, explode: 0.3, exaggerate: 20, mandrel: Ghost, cut: "quarter", overlay: Angle)"#;
    folder.write("stored.ron", scene_of(THIN).replace("])])", &format!("])], {view})")));
    let flags = "--hide-layers 3 --peel 1 --select 2 --steps --explode 0.3 --mandrel ghost --cut quarter --overlay angle --size 800x600";
    let stored = render(&folder, "stored.ron --size 800x600");
    assert!(stored == render(&folder, &format!("thin.ron {flags} --exaggerate 20")));
    let remark = |picture: &Picture| {
        (680..790).flat_map(|x| (528..548).map(move |y| (x, y))).filter(|&(x, y)| pixel(picture, x, y)[0] < 128).count()
    };
    assert!(remark(&stored) > 100 && remark(&render(&folder, &format!("thin.ron {flags}"))) == 0);
    assert_holds(&folder.fail("render thin.ron --peel 8 --mandrel hidden -o out.png"), "nothing is left");
}

#[test]
fn the_map_of_plies_steps_where_their_outlines_are() {
    let folder = Folder::new();
    folder.write("lens.ron", scene_of(&crate::laminates::lens(100.0, 0.0, "ply_thickness: 0.8")));
    let ramp = loftwind::figure::ColourRamp::new(loftwind::scene::ColourMap::Viridis);
    // The outlines lie 28.3, 23.5, 17.5 and 7.8 from the middle, and a pixel is 0.1.
    for side in ["front", "back"] {
        let picture =
            render(&folder, &format!("lens.ron --bare --overlay plies --view {side} --size 700x200 --focus 0,0,50,20"));
        for (pixels, count) in [(0, 8), (75, 8), (83, 6), (172, 6), (180, 4), (231, 4), (239, 2), (279, 2)] {
            let Rgb([red, green, blue]) = ramp.0[4 * count];
            assert!(difference(pixel(&picture, 350 + pixels, 100), [red, green, blue, 255]) <= 3, "{side}, {pixels}");
        }
    }
}

/// Renders a view of a part, and compares the layer in each pixel with the one that picking names there.
///
/// Pixels on lines and edges are left out, and so are the fibres. Returns the layers that were seen.
#[track_caller]
fn compare_picking_with_picture(part: &str, view: &str) -> Vec<usize> {
    const SIZE: [usize; 2] = [320, 240];
    let folder = Folder::new();
    let view_text = format!("(bare: true, no_fibres: true, overlay: None, {view})");
    let model = open(
        folder.write("scene.ron", format!(r#"Scene(version: 1, units: "mm", parts: [{part}], view: {view_text})"#)),
    );
    let picture = render(&folder, &format!("scene.ron --size {}x{}", SIZE[0], SIZE[1]));

    let options = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    let settings: View = options.from_str(&view_text).unwrap();
    let canvas = Canvas::figure(SIZE.map(|side| side as u32));
    let composition = Composition::new(&ShownPart::all(&model, &settings), model.units, &settings, canvas);
    let (camera, body) = (composition.camera, composition.arrangement(0).unwrap());
    let clipping = composition.clipping(&model.parts[0], settings.removing_cut());
    let slice = clipping.surfaces.first().map(|(cut, _)| body.mesh.slice(|point| cut.height(point), body.exaggeration));

    let (mut seen, mut wrong) = (Vec::new(), Vec::new());
    for (x, y) in (2..SIZE[0] - 2).step_by(5).flat_map(|x| (2 + x % 7..SIZE[1] - 2).step_by(7).map(move |y| (x, y))) {
        let is_like_centre = |i: usize, j: usize| difference(pixel(&picture, i, j), pixel(&picture, x, y)) < 8;
        let is_background = pixel(&picture, x, y) == [255; 4];
        let drawn = layer_at(&picture, x, y);
        if !(x - 1..=x + 1).all(|i| (y - 1..=y + 1).all(|j| is_like_centre(i, j)))
            || (drawn.is_none() && !is_background)
        {
            continue;
        }
        let origin = camera.point_at([x as f64 + 0.5, y as f64 + 0.5]);
        let picked = body.ray_hit(origin, -camera.frame.toward, &clipping, slice.as_ref()).map(|hit| hit.layer);
        seen.extend(drawn);
        wrong.extend((picked != drawn).then_some((x, y, drawn, picked)));
    }
    assert!(seen.len() > 100, "{view}: the model covers only {} of the pixels that were compared", seen.len());
    assert!(wrong.is_empty(), "{view}: {} of {} pixels differ, such as {:?}", wrong.len(), seen.len(), wrong[0]);
    seen.sort_unstable();
    seen.dedup();
    seen
}

/// Layers 2 and 3 end within the tube's length.
const ENDING: &str = "Layered(mandrel: Tube(radius: 50, length: 200), layers: [
    (thickness: 3), (thickness: 3, from: 40, to: 160), (thickness: 3, from: 70, to: 130)])";

#[test]
fn picking_names_the_layer_that_is_drawn_where_layers_end() {
    assert_eq!(compare_picking_with_picture(ENDING, r#"from: "right", focus: "0,0,27,8""#), [1, 2]);
    assert_eq!(compare_picking_with_picture(ENDING, r#"layers: "2-", mandrel: Hidden, from: "30,50""#), [2, 3]);
    let plies = crate::laminates::lens(100.0, 0.0, "ply_thickness: 1.3");
    for view in [r#"from: "front", peel: 2, focus: "27,0,50,5""#, r#"from: "back", layers: "2-5", focus: "27,0,50,5""#]
    {
        assert!(compare_picking_with_picture(&plies, view).len() > 1, "{view}");
    }
}

#[test]
fn picking_names_the_layer_that_is_drawn_in_steps_cuts_and_exploded_views() {
    for view in [
        r#"steps: true, cut: "quarter", exaggerate: 3"#,
        r#"cut: "x=10", exaggerate: 5, from: "20,30""#,
        r#"cut: "half", explode: 0.6, exaggerate: 4, from: "60,20""#,
        r#"cut: "z=100", explode: 0.3, exaggerate: 5, from: "10,55""#,
    ] {
        assert_eq!(compare_picking_with_picture(ENDING, view), [0, 1, 2, 3], "{view}");
    }
}
