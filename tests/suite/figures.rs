//! Pictures from the shipped program, read back pixel by pixel.

use std::f64::consts::TAU;
use std::path::Path;

use loftwind::analysis::fields::ParameterValues;
use loftwind::figure::{ColourRamp, Picture, parameter_notes};
use loftwind::geometry::Point;
use loftwind::scene::{ColourMap, View};

use crate::readers::{number, read};
use crate::support::*;

pub fn read_png(path: &Path) -> Picture {
    let mut reader =
        png::Decoder::new(std::io::BufReader::new(std::fs::File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    assert_eq!(frame.color_type, png::ColorType::Rgba);
    Picture { size: [frame.width, frame.height], pixels: bytes.as_chunks().0.to_vec() }
}

pub fn render(folder: &Folder, arguments: &str) -> Picture {
    let output = folder.command(&format!("render {arguments} -o out.png")).output().unwrap();
    assert_eq!(
        (output.status.code(), &*String::from_utf8_lossy(&output.stderr), &output.stdout[..]),
        (Some(0), "", &[][..])
    );
    read_png(&folder.path("out.png"))
}

pub fn pixel(picture: &Picture, x: usize, y: usize) -> [u8; 4] {
    picture.pixels[y * picture.size[0] as usize + x]
}

pub fn difference(a: [u8; 4], b: [u8; 4]) -> u8 {
    a.iter().zip(b).map(|(a, b)| a.abs_diff(b)).max().unwrap()
}

#[test]
fn rendered_colours_match_the_legend_for_known_curvatures() {
    let folder = Folder::new();
    // On the outer equator of the torus k1 is 1/25, k2 is 1/85, and the wall is 50 thick.
    let (k1, k2) = (1.0 / 25.0, 1.0 / 85.0);
    let cases = [
        ("mean", (k1 + k2) / 2.0, 0.02, 0.03),
        ("gaussian", k1 * k2, 3e-4, 5e-4),
        ("k1", k1, 0.0, 0.05),
        ("k2", k2, 0.01, 0.02),
        ("radius", 25.0, 20.0, 40.0),
        ("thickness", 50.0, 30.0, 60.0),
    ];
    for (overlay, value, min, max) in cases {
        let picture = render(
            &folder,
            &format!(
                "example:torus --units mm --view front --focus 0,0,0,200 --size 800x600 --overlay {overlay} --range {min},{max}"
            ),
        );
        // The legend's bar is where a column at the right is coloured from side to side.
        let is_coloured = |x, y| pixel(&picture, x, y)[..3].iter().any(|&channel| channel < 250);
        let bar: Vec<usize> = (100..500).filter(|&y| (693..706).all(|x| is_coloured(x, y))).collect();
        let (top, bottom) = (bar[0] as f64, bar[bar.len() - 1] as f64 + 1.0);
        let in_legend = pixel(&picture, 699, (bottom - (bottom - top) * (value - min) / (max - min)) as usize);
        assert!(
            difference(pixel(&picture, 400, 300), in_legend) <= 5,
            "{overlay}: {:?} against {in_legend:?}",
            pixel(&picture, 400, 300)
        );
    }
    let normals =
        render(&folder, "example:torus --view front --focus 0,0,0,200 --size 200x150 --overlay normals --bare");
    assert!(difference(pixel(&normals, 100, 75), [128, 0, 128, 255]) <= 4);
}

#[test]
fn the_same_command_gives_the_same_pixels_on_a_pure_white_background() {
    let folder = Folder::new();
    let pictures = [(); 4]
        .map(|()| render(&folder, "example:impeller --overlay mean --hairs --points --sections 3 --size 400x300"));
    assert!(pictures.iter().all(|picture| *picture == pictures[0]));
    let rim = (0..400).flat_map(|x| [(x, 0), (x, 299)]).chain((0..300).flat_map(|y| [(0, y), (399, y)]));
    assert!(rim.into_iter().all(|(x, y)| pixel(&pictures[0], x, y) == [255; 4]), "nothing is clipped");
    let inked = pictures[0].pixels.iter().filter(|pixel| **pixel != [255; 4]).count();
    assert!((20_000..80_000).contains(&inked), "{inked}");
}

#[test]
fn a_transparent_background_has_no_dark_fringe() {
    let folder = Folder::new();
    let [white, clear] = ["white", "transparent"].map(|background| {
        render(&folder, &format!("example:compressor-blade --size 400x300 --points --background {background}"))
    });
    assert_eq!(pixel(&clear, 0, 0)[3], 0);
    assert!(clear.pixels.iter().filter(|pixel| (1..255).contains(&pixel[3])).count() > 300, "edges are smooth");
    for (&translucent, &on_white) in clear.pixels.iter().zip(&white.pixels) {
        let over_white =
            |channel: u8| (255.0 - f64::from(255 - channel) * f64::from(translucent[3]) / 255.0).round() as u8;
        assert!(
            difference(
                [over_white(translucent[0]), over_white(translucent[1]), over_white(translucent[2]), 255],
                on_white
            ) <= 2
        );
    }
    // Where an orange dot stands out over the background, its faint rim is still orange.
    folder.write("flat.xyz", plot3d(&[net(2, 2, |u, v| Point::new(u, v, 0.0))]));
    let dots = render(&folder, "flat.xyz --units m --view top --points --bare --size 800x800 --background transparent");
    let rim: Vec<_> =
        dots.pixels.iter().filter(|pixel| (40..160).contains(&pixel[3]) && pixel[0] > 2 * pixel[2].min(127)).collect();
    assert!(
        rim.len() >= 8 && rim.iter().filter(|pixel| pixel[0].abs_diff(214) <= 6).count() * 2 > rim.len(),
        "{rim:?}"
    );
}

#[test]
fn the_projection_is_true_to_scale_and_a_cut_takes_material_away() {
    let folder = Folder::new();
    folder.write(
        "tube.csv",
        table(
            &[0.0, 60.0]
                .map(|z| steps(41).map(|t| Point::new(20.0 * (TAU * t).cos(), 20.0 * (TAU * t).sin(), z)).collect()),
        ),
    );
    for (cut, expected) in [("", 40.0 * 60.0), ("--cut z=15", 40.0 * 15.0)] {
        let picture = render(
            &folder,
            &format!(
                "tube.csv --units mm --view front --focus 0,0,30,100 --size 400x400 --bare --background transparent {cut}"
            ),
        );
        let covered: f64 = picture.pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0 / 16.0).sum();
        assert_near(covered, expected, 45.0);
    }
}

#[test]
fn a_title_stays_text_and_the_resolution_is_stored() {
    let folder = Folder::new();
    let [plain, titled] = ["--dpi 600", "--dpi 600 --title </text>&Лопатка"]
        .map(|flags| render(&folder, &format!("example:torus --size 400x300 --focus 0,0,0,900 {flags}")));
    assert!(plain.pixels[..400 * 30].iter().all(|pixel| *pixel == [255; 4]));
    assert!(titled.pixels[..400 * 30].iter().filter(|pixel| pixel[0] < 128).count() > 50);
    let reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(folder.path("out.png")).unwrap())).read_info().unwrap();
    assert_eq!(reader.info().pixel_dims.unwrap().xppu, 23_622);
}

#[test]
#[cfg(target_os = "linux")]
fn no_driver_and_no_display_give_a_remedy() {
    let folder = Folder::new();
    let no_driver = folder
        .command("render example:torus -o out.png")
        .envs(["VK_ICD_FILENAMES", "VK_DRIVER_FILES"].map(|name| (name, folder.path("none.json"))))
        .output();
    assert_holds(&failure(&no_driver.unwrap()), "mesa-vulkan-drivers");
    assert_holds(&folder.fail("example:torus"), "loftwind render");
    let dead_display = folder.command("").env("WAYLAND_DISPLAY", folder.path("no-socket")).output();
    assert_holds(&failure(&dead_display.unwrap()), "no display");
    assert!(!folder.path("out.png").exists());
}

#[test]
fn a_deviation_has_the_legend_s_colour_and_a_mesh_is_drawn_as_its_surface_is() {
    let folder = Folder::new();
    let torus = |u: f64, v: f64| {
        nalgebra::Rotation3::from_euler_angles(0.0, 0.0, TAU * u)
            * Point::new(60.0 + 25.3 * (TAU * v).cos(), 0.0, 25.3 * (TAU * v).sin())
    };
    folder.write("scan.xyz", rows(&net(150, 60, torus).concat(), "", " "));
    folder.succeed("export example:torus --tolerance 0.02 -o torus.stl");
    let middle = |arguments: &str| {
        folder.succeed(&format!("render {arguments} --view front --bare --colours viridis --size 200x150 -o out.png"));
        pixel(&read_png(&folder.path("out.png")), 100, 75)
    };
    // Three quarters of the way up each legend.
    let known = middle("example:torus --overlay k1 --range 0.01,0.05");
    assert!(difference(middle("example:torus --scan scan.xyz --no-align --range -0.6,0.6"), known) <= 2);
    assert!(difference(middle("torus.stl --overlay k1 --range 0.01,0.05"), known) <= 4);
}

#[test]
fn a_tiled_figure_has_no_seam_and_is_the_small_one_enlarged() {
    let folder = Folder::new();
    let [small, large] = ["1100x150", "8800x1200"].map(|size| {
        render(&folder, &format!("example:torus --view top --focus -20,60,0,14 --overlay normals --bare --size {size}"))
    });
    let is_filled = |x: usize, y: usize| (x - 2..x + 3).all(|near| pixel(&small, near, y) != [255; 4]);
    let shared: Vec<(usize, usize)> =
        (2..1098).flat_map(|x| [20, 75, 130].map(|y| (x, y))).filter(|&(x, y)| is_filled(x, y)).collect();
    assert!(
        shared.len() > 2000
            && shared.iter().all(|&(x, y)| difference(pixel(&small, x, y), pixel(&large, 8 * x + 4, 8 * y + 4)) <= 6)
    );
    // Tiles meet at 4096.
    assert!(
        (0..1200)
            .all(|y| pixel(&large, 4096, y) != [255; 4]
                && difference(pixel(&large, 4095, y), pixel(&large, 4096, y)) <= 1)
    );
}

#[test]
fn each_of_all_views_is_what_it_is_alone_and_on_a_sheet() {
    let folder = Folder::new();
    for (example, last) in [("compressor-blade", "thickness"), ("wound-vessel", "slippage")] {
        folder.succeed(&format!("render example:{example} --all --size 400x300 -o {example}"));
        let alone = render(&folder, &format!("example:{example} --view {last} --size 400x300"));
        assert!(alone == read_png(&folder.path(&format!("{example}/{last}.png"))));
    }
    let sheet =
        render(&folder, "example:compressor-blade --all --columns 2 --bare --width 101.6 --height 76.2 --dpi 200");
    let alone =
        render(&folder, "example:compressor-blade --view thickness --bare --width 50.8 --height 38.1 --dpi 200");
    assert!(
        sheet.size == [800, 600] && (0..400 * 300).all(|k| alone.pixels[k] == pixel(&sheet, k % 400, 300 + k / 400))
    );
}

/// The draft that a pixel shows, on a grey scale from -90 to 90 degrees.
fn draft_at(picture: &Picture, x: usize, y: usize) -> f64 {
    let ramp = ColourRamp::new(ColourMap::Grey);
    let miss = |degrees: &i32| ramp.at(f64::from(degrees + 90) / 180.0).0[0].abs_diff(pixel(picture, x, y)[0]);
    (-90..=90).min_by_key(miss).unwrap().into()
}

#[test]
fn draft_is_the_angle_to_the_pull_on_faces_triangles_and_layers() {
    let folder = Folder::new();
    folder.write("faces.ron", scene_of("Mandrel(shape: Tube(radius: 50, length: 200))"));
    folder.write("layers.ron", scene_of("Layered(mandrel: Tube(radius: 49, length: 200), layers: [(thickness: 1)])"));
    folder.succeed("export faces.ron -o triangles.stl");
    // The tube is seen from +x at 4 pixels to the millimetre, so 100 pixels aside its normal has turned by 30 degrees.
    let flags = "--bare --overlay draft --colours grey --view right --size 300x100 --focus 0,0,100,25";
    for file in ["faces.ron", "layers.ron", "triangles.stl --units mm"] {
        for (pull, expected) in
            [("--pull 0,0,1", [0.0; 3]), ("--pull 0,5,0", [-30.0, 0.0, 30.0]), ("--pull -1,1,0", [-75.0, -45.0, -15.0])]
        {
            folder.succeed(&format!("render {file} {flags} {pull} -o out.png"));
            let picture = read_png(&folder.path("out.png"));
            [50, 150, 250]
                .into_iter()
                .zip(expected)
                .for_each(|(x, angle)| assert_near(draft_at(&picture, x, 50), angle, 2.0));
        }
    }
}

#[test]
fn the_pull_is_stored_in_scenes_stated_in_legends_and_written_to_files() {
    let folder = Folder::new();
    let scene = |view: &str| {
        scene_of("Mandrel(shape: Tube(radius: 50, length: 200))").replace("])", &format!("], view: ({view}))"))
    };
    folder.write("plain.ron", scene(""));
    folder.write("stored.ron", scene(r#"overlay: Draft, parameters: (pull: "1,0,1")"#));
    let [stored, by_flags] = ["stored.ron", "plain.ron --overlay draft --pull 1,0,1"];
    assert!(
        render(&folder, &format!("{stored} --size 400x300")) == render(&folder, &format!("{by_flags} --size 400x300"))
    );
    folder.succeed("new stored.ron -o saved.ron");
    assert_holds(&std::fs::read_to_string(folder.path("saved.ron")).unwrap(), r#"pull: "1,0,1""#);

    // The wall of the tube and the cap's edge have normals at right angles to z, which is 45 degrees from the pull.
    folder.succeed("export saved.ron -o out.vtu");
    let grid = read("grid.py", folder.path("out.vtu"));
    assert_eq!(grid["pull"][0], "1,0,1");
    [-45.0, 45.0]
        .into_iter()
        .enumerate()
        .for_each(|(end, angle)| assert_near(number(&grid["at_points"]["draft"][end][0]), angle, 0.1));
    folder.succeed("export saved.ron --pull 0,-2,0 -o out.glb");
    assert_holds(&String::from_utf8_lossy(&std::fs::read(folder.path("out.glb")).unwrap()[..4000]), "pull −y");
    assert!(number(&read("meshes.py", folder.path("out.glb"))[0]["colours"]) > 10.0);

    let refused = folder.command("render plain.ron --overlay draft --pull 0,0,0 -o zero.png").output().unwrap();
    assert_eq!(refused.status.code(), Some(2));
    assert_holds(&String::from_utf8_lossy(&refused.stderr), "has no direction");
    folder.write("zero.ron", scene(r#"parameters: (pull: "0,0,0")"#));
    assert_holds(&folder.fail("info zero.ron"), "has no direction");
    folder.write("misspelt.ron", scene(r#"parameters: (pul: "0,0,1")"#));
    assert_holds(&folder.fail("info misspelt.ron"), "Did you mean `pull`?");
}

#[test]
fn the_legend_says_when_the_pull_turns_with_each_blade_of_a_row() {
    let model = blade_with(&table(&twisted_sections()), "axis: X, count: 9");
    let pull = ParameterValues::declared().into_iter().find(|parameter| parameter.id == "pull").unwrap();
    let note = |direction: &str, row: bool| {
        let mut view = view! { overlay: ron::from_str("Draft").unwrap(), row, ..View::default() };
        view.parameters.set(pull, pull.parse(direction).ok());
        parameter_notes(&[&model.parts[0]], &view).concat()
    };
    assert_eq!([note("", false), note("-1,0,0", true)], ["pull +z", "pull −x"]);
    assert_eq!(note("", true), "pull +z, turning with each blade");
}
