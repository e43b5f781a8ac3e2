//! Each format, and each way of saving it, gives the same blade.

use std::f64::consts::{PI, TAU};
use std::path::{Path, PathBuf};

use loftwind::analysis::{Measures, Prober};
use loftwind::geometry::Point;
use loftwind::model::{Axis, Model, Units};
use loftwind::read::{FORMATS, Files, Format, read_with};

use crate::reference::files_under;
use crate::support::*;
use crate::{layups, scan_files, wind_blades};

/// Checks that the model is the blade of `twisted_sections`.
#[track_caller]
fn assert_is_twisted(model: &Model) {
    assert_eq!(model.parts[0].sections.as_ref().unwrap().given.len(), 7);
    assert_near(volume(model) / TWISTED_VOLUME, 1.0, 1e-4);
}

/// Joins the text that `text` makes of each twisted section and its number, counted from 1.
fn each_section(text: impl Fn(usize, &[Point]) -> String) -> String {
    twisted_sections().iter().zip(1..).map(|(points, number)| text(number, points)).collect()
}

/// The two sides of a section, each running from the leading edge.
fn sides(points: &[Point]) -> [Vec<Point>; 2] {
    [points[..=40].to_vec(), points[40..].iter().rev().copied().collect()]
}

/// The twisted blade as a geomTurbo file.
pub fn geomturbo() -> String {
    let side = |k: usize| {
        each_section(|number, points| format!("# section {number}\nXYZ\n41\n{}", rows(&sides(points)[k], " ", " ")))
    };
    format!(
        "GEOMETRY TURBO\nUNITS-FACTOR 0.001\nnumber_of_blades 17\nsuction\nSECTIONAL\n7\n{}pressure\nSECTIONAL\n7\n{}",
        side(0),
        side(1)
    )
}

/// The twisted blade as a Creo IBL file.
pub fn ibl() -> String {
    let curves =
        |points: &[Point]| sides(points).map(|side| format!("begin curve\n{}", rows(&side, "1 ", " "))).concat();
    "Closed Index Arclength\n".to_owned()
        + &each_section(|number, points| format!("Begin section ! {number}\n{}", curves(points)))
}

fn half_thickness(x: f64) -> f64 {
    0.1 * x.sqrt() * (1.0 - x)
}

/// The rows of the upper side of a symmetric airfoil, or with a negative `sign` of the lower, from the leading edge.
fn airfoil_side(sign: f64, scale: f64) -> Vec<String> {
    steps(41)
        .map(|t| (1.0 - (PI * t).cos()) / 2.0)
        .map(|x| format!("{:.7} {:.7}\n", scale * x, sign * scale * half_thickness(x)))
        .collect()
}

/// A symmetric airfoil's rows in Selig's order, with a chord of `scale`.
pub fn selig(scale: f64) -> String {
    airfoil_side(1.0, scale).into_iter().rev().chain(airfoil_side(-1.0, scale).into_iter().skip(1)).collect()
}

#[test]
fn tables_of_any_layout() {
    let bare = |separator: &str| each_section(|_, points| rows(points, "", separator));
    let by_sides = each_section(|_, points| sides(points).map(|side| rows(&side, "", " ")).concat());
    let reordered =
        each_section(|_, points| rows(&points.iter().map(|p| Point::new(p.z, p.x, p.y)).collect::<Vec<_>>(), "", "\t"));
    let layouts = [
        bare(" "),
        by_sides,
        format!("Blade 7, issue 2\n\nZ [mm]\tX [mm]\tY [mm]\n{reordered}"),
        format!("x;y;z\n{}", bare(";").replace('.', ",")),
        each_section(|_, points| rows(points, ",", ",") + ",,,\n"),
        each_section(|number, points| format!("# Profile {number}\n{}", rows(&points[1..], "  ", "   "))),
        each_section(|number, points| rows(points, &format!("{number} "), " ")),
    ];
    layouts.iter().for_each(|text| assert_is_twisted(&open_text(text)));
}

#[test]
fn encodings_and_line_ends() {
    let text = format!("# Лопатка рабочая\n{}", table(&twisted_sections()));
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let saved: [Vec<u8>; 6] = [
        format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        utf16(u16::to_be_bytes, "\u{feff}"),
        encoding_rs::WINDOWS_1251.encode(&text).0.into(),
    ];
    let clean = volume(&open_text(&text));
    saved.iter().for_each(|bytes| assert_eq!(volume(&open_text(bytes)), clean));
}

#[test]
fn a_workbook_written_by_openpyxl() {
    // Two circles of radius 5, 20 apart, under a title and a header with units.
    let model = open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/tube.xlsx"));
    assert_eq!(model.units, Units::Inch);
    assert_near(volume(&model) / (PI * 25.0 * 20.0), 1.0, 1e-4);
}

#[test]
fn a_file_with_no_header_takes_that_of_the_others() {
    let folder = Folder::new();
    let file = |(points, number): (&Vec<Point>, usize)| {
        let header = if number == 9 { "" } else { "X R*THETA R\n" };
        folder.write(&format!("cut_{number}.txt"), header.to_owned() + &rows(points, "", " "))
    };
    let paths: Vec<_> = twisted_sections().iter().zip(6..13).map(file).rev().collect();
    let model = loftwind::scene::load(&paths, Some(Units::Inch)).unwrap();
    assert_eq!(
        (findings(&model).as_str(), model.parts[0].name.as_str()),
        ("cut_9.txt: the file has no header, so it took that of the others\n", "cut")
    );
    assert_near(volume(&model) / TWISTED_VOLUME, 1.0, 1e-3);
}

#[test]
fn open_loops_with_one_long_step_stay_sections_of_their_own() {
    let tilted = |point: &Point| Point::new(point.x, point.y, 0.05 * point.z + 0.01 * point.x);
    let text = each_section(|number, points| {
        let from_mid_side: Vec<Point> = points[26..80].iter().chain(&points[..15]).map(tilted).collect();
        format!("# {number}\n{}", rows(&from_mid_side, "", " "))
    });
    assert_eq!(open_text(text).parts[0].sections.as_ref().unwrap().given.len(), 7);
}

#[test]
fn sides_in_two_files_and_sections_with_nothing_between_them() {
    let tilted = |points: &[Point]| {
        rows(&points.iter().map(|p| Point::new(p.x, p.y, p.z + 0.1 * p.x)).collect::<Vec<_>>(), "", " ")
    };
    assert_is_twisted(&open_text(each_section(|_, points| tilted(&points[..80]))));
    assert_is_twisted(&open_text(each_section(|_, points| sides(points).map(|side| tilted(&side)).concat())));
    let folder = Folder::new();
    let paths = [0, 1]
        .map(|k| folder.write(["ss.txt", "ps.txt"][k], each_section(|_, points| rows(&sides(points)[k], "", " "))));
    assert_is_twisted(&loftwind::scene::load(&paths, None).unwrap());
}

#[test]
fn a_tube_faces_outward_whichever_way_its_net_runs() {
    for sign in [1.0, -1.0] {
        let model = open_text(plot3d(&[net(41, 3, |round, span| twisted(sign * (round % 1.0), 0.1 * span))]));
        assert_near(Prober::new(model.parts[0].clone()).read(Point::new(0.0, 0.0, 104.0)).distance, -4.0, 0.01);
    }
}

#[test]
fn turbogrid_with_stale_paths() {
    let folder = Folder::new();
    let profile = folder.write(
        "row/Profile.CRV",
        each_section(|number, points| format!("# Profile {number}\n{}", rows(points, "", " "))),
    );
    folder.write("row/hub.crv", "-90 0 100\n0 0 100\n90 0 100\n");
    let keys = "! set-up\nAxis of Rotation: X\nNumber of Blade Sets: 21\nGeometry Units: CM\nHub Data File: hub.crv\nShroud Data File: gone.crv\n";
    for path in [folder.write("row.inf", format!("{keys}Profile Data File: C:\\old\\profile.crv\n")), profile] {
        let model = open(path);
        assert_is_twisted(&model);
        assert_holds(&findings(&model), "\"gone.crv\": it was not found");
        let row = model.parts[0].placement.row.as_ref().unwrap();
        assert_eq!((model.units, row.axis, row.count, row.shroud.is_none()), (Units::Centimetre, Axis::X, 21, true));
        let on_hub = row.hub.as_ref().unwrap().surface.shape([1.0, 90.0].into());
        assert_near(Axis::X.radius(on_hub.point), 100.0, 1e-3);
        assert_near(on_hub.k1, 0.01, 1e-4);
    }
}

#[test]
fn geomturbo_and_ibl() {
    let model = open_text(geomturbo());
    assert_is_twisted(&model);
    assert_eq!((model.units, model.parts[0].placement.row.as_ref().unwrap().count), (Units::Millimetre, 17));
    assert_is_twisted(&open_text(ibl()));
    let names: Vec<String> = open("example:impeller").parts.iter().map(|part| part.name.clone()).collect();
    assert_eq!(names, ["main blade", "splitter"]);
}

#[test]
fn airfoils_in_every_layout() {
    let lednicer =
        format!("foil\n 40. 43.\n\n{}\n{}", airfoil_side(1.0, 1.0).concat(), airfoil_side(-1.0, 1.0).concat());
    let layouts = [
        (format!("foil\n{}Designed 1987, Re 200000\n", selig(1.0)), 1.0),
        (format!("foil\n-2 3 -2.5 3.5\n{}", selig(1.0)), 1.0),
        (lednicer, 1.0),
        (format!("foil\n{}", selig(100.0)), 100.0),
    ];
    for (text, chord) in layouts {
        let model = open_text(text);
        assert_eq!(model.parts[0].name, "foil");
        // The integral of both half thicknesses is 4/75.
        assert_near(Measures::of(&model.parts[0]).cap_area.unwrap() / (2.0 * chord * chord), 4.0 / 75.0, 1e-5);
    }
}

#[test]
fn a_chord_table_gets_its_edge_circles() {
    let heights = |along: f64| [1.0, 1.5].map(|bulge: f64| bulge * (PI * along / 50.0).sin().powi(2));
    let inner: String = (1..20)
        .map(|k| 2.5 * f64::from(k))
        .map(|along| format!("{along},{},{}\n", heights(along)[0], 1.0 + heights(along)[1]))
        .collect();
    let prober = Prober::new(open_text(format!("L,HP,HS\n0,0.5,0.5\n{inner}50,0.5,0.5\n")).parts[0].clone());
    for (centre, sign) in [(0.5, -1.0), (49.5, 1.0)] {
        for angle in steps(9).map(|t| 0.4 * TAU * (t - 0.5)) {
            let reading = prober.read(Point::new(centre + sign * 0.5 * angle.cos(), 0.5 + 0.5 * angle.sin(), 1.0));
            assert_near(reading.distance, 0.0, 1e-3);
            assert_near(reading.shape.k1, 2.0, 0.2);
        }
    }
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    for text in
        [table(&twisted_sections()), geomturbo(), ibl(), format!("foil\n{}", selig(1.0)), plot3d(&[net(9, 5, sphere)])]
    {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        lines[29] = lines[29].replacen('.', ".x", 1) + " 0";
        let error = try_text(lines.join("\n")).unwrap_err();
        assert_eq!(error.place.as_ref().unwrap().line, Some(30), "{error}");
    }
}

#[test]
fn a_doubtful_first_row_is_never_dropped_or_guessed() {
    for row in ["1,#DIV/0!,0,100", "1,(30),0,100", "1,,0,100"] {
        let error = try_text(table(&twisted_sections()).replacen("1,30,0,100", row, 1)).unwrap_err();
        assert_eq!(error.place.as_ref().unwrap().line, Some(2), "{error}");
    }
}

#[test]
fn a_contour_whose_first_row_is_damaged_says_so_and_one_with_a_title_does_not() {
    let rows: String = (1..40).map(f64::from).map(|z| format!("{z}\t{}\n", (1e4 - z * z).sqrt())).collect();
    for (first, is_row) in [("NaN\t100", true), ("about 0\t100", true), ("0\tn/a", true), ("Dome 7", false)] {
        let notes = findings(&open_text(format!("{first}\n{rows}")));
        assert_eq!(notes.contains("left out line 1"), is_row, "{first}: {notes}");
    }
}

#[test]
fn a_label_that_holds_a_separator_or_a_lone_quote_costs_no_row() {
    let rows = each_section(|number, points| rows(points, &format!("p,{number},"), ","));
    let with =
        |label: &str| open_text(format!("note,section,x,y,z\n{}", rows.replacen("\np,", &format!("\n{label},"), 3)));
    for label in ["a;b", "a\tb", "a|b", "2\" gauge"] {
        assert_eq!(with(label).parts[0].points, with("p").parts[0].points, "{label}");
    }
}

#[test]
fn spaces_that_do_not_break_are_spaces() {
    let model =
        open_text(geomturbo().replace("UNITS-FACTOR ", "UNITS-FACTOR\u{a0}").replace("blades ", "blades\u{a0}"));
    assert_eq!(model.parts[0].faces, open_text(geomturbo()).parts[0].faces);
    assert_eq!(model.parts[0].placement.row.as_ref().unwrap().count, 17);
}

/// Reads each file with the formats in their own order, in reverse and shuffled. Returns how many could be read.
pub fn assert_the_order_of_the_formats_does_not_matter(paths: &[PathBuf]) -> usize {
    let mut orders = vec![FORMATS.to_vec(); 3];
    orders[0].reverse();
    let mut random = fastrand::Rng::with_seed(1);
    orders[1..].iter_mut().for_each(|order| random.shuffle(order));
    let is_read = |path: &&PathBuf| {
        let read = |formats: &[Format]| read_with(formats, std::slice::from_ref(path), &mut Files::default());
        let expected = read(FORMATS);
        assert!(orders.iter().all(|order| read(order) == expected), "{}", path.display());
        let mut findings = expected.iter().flatten().flat_map(|data| &data.findings);
        assert!(findings.all(|finding| !finding.text.contains("could also be")), "{} is a tie", path.display());
        expected.is_ok()
    };
    paths.iter().filter(is_read).count()
}

#[test]
fn every_example_is_read_the_same_whatever_the_order_of_the_formats() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut paths = ["assets/examples", "tests/data"].map(|folder| files_under(&project.join(folder))).concat();
    paths.retain(|path| path.extension().is_none_or(|extension| extension != "ron"));
    let texts = [geomturbo(), ibl(), plot3d(&[net(9, 5, sphere)]), wind_blades::turbine(2), layups::WIND.into()];
    let folder = Folder::new();
    let contents = texts.map(String::into_bytes).into_iter().chain(scan_files::meshes());
    paths.extend(contents.zip(0..).map(|(content, number)| folder.write(&number.to_string(), content)));
    assert_eq!(assert_the_order_of_the_formats_does_not_matter(&paths), paths.len());
}

#[test]
fn a_grid_that_is_cut_short_is_not_misread_as_a_table_and_its_error_says_why_it_is_a_grid() {
    let error = try_text("1\n3 3 1\n0.5 1.5 2.5\n0.5 1.5 2.5\n").unwrap_err().cause;
    assert_holds(&error, "calls for 27 coordinates, but 6 follow; the file was taken for a Plot3D grid, because");
}

/// A Cadfil file of a mandrel with these points of x and r, inside a wider envelope.
pub fn cadfil(points: &[(f64, f64)]) -> String {
    let rows: String = points.iter().map(|(x, radius)| format!("  {x}  {radius}  0  0.0\n")).collect();
    let header = format!("XRDATA (CADFIL AXISYMMETRIC)\n 0 (SYMMETRY FLAG)\n {} (NO. OF POINTS)\n", points.len());
    format!("{header}{rows} 2 (NO. OF ENVELOPE POINTS)\n -100 900 0 0.0\n 2100 900 0 0.0\n")
}

/// The volume of the cones' frusta between neighbouring points of x and r.
pub fn frusta_volume(points: &[(f64, f64)]) -> f64 {
    let frustum = |&[(x0, r0), (x1, r1)]: &[(f64, f64); 2]| PI * (x1 - x0) * (r0 * r0 + r0 * r1 + r1 * r1) / 3.0;
    points.array_windows().map(frustum).sum()
}

/// A cone, a cylinder, a shoulder and a neck, as points of x and r.
pub const BOTTLE: [(f64, f64); 5] = [(0.0, 0.0), (400.0, 400.0), (1100.0, 400.0), (1500.0, 90.0), (1900.0, 90.0)];

#[test]
fn a_cadfil_file_opens_as_a_mandrel_and_stands_for_a_contour() {
    let text = cadfil(&BOTTLE);
    let in_scene = try_part(r#"Mandrel(shape: Revolved(contour: "bottle.mnd"))"#, &[("bottle.mnd", &text)]).unwrap();
    for model in [open_text(&text), in_scene] {
        assert_eq!(model.parts[0].details.kind_name(), "mandrel");
        assert_near(volume(&model) / frusta_volume(&BOTTLE), 1.0, 1e-3);
        assert_holds(&findings(&model), "left out lines 10-11: the machine's clearance envelope");
    }
    let mirrored = text.replace("0 (SYM", "1 (SYM");
    let error = try_part(r#"Mandrel(shape: Revolved(contour: "half.mnd"))"#, &[("half.mnd", &mirrored)]).unwrap_err();
    assert_holds(&error.to_string(), "line 2: the symmetry flag is 1");
}

#[test]
fn a_cadfil_file_of_a_dome_closes_a_vessel() {
    let dome: Vec<(f64, f64)> =
        steps(40).map(|t| (t * PI / 2.0).sin_cos()).map(|(x, r)| (50.0 * x, 50.0 * r)).collect();
    let scene = r#"Mandrel(shape: Vessel(length: 100, dome: Contour("dome.mnd")))"#;
    let vessel = try_part(scene, &[("dome.mnd", &cadfil(&dome))]).unwrap();
    assert_near(volume(&vessel) / (PI * 50.0 * 50.0 * (100.0 + 4.0 / 3.0 * 50.0)), 1.0, 1e-3);
}
