//! Figures for print: their labels, sheets, line drawings, charts and the report.

use std::f64::consts::{PI, TAU};

use loftwind::analysis::Prober;
use loftwind::analysis::charts::{Chart, ChartId, Glyph, PartCharts};
use loftwind::figure::{Canvas, Composition, Mark, ShownPart, TextAnchor, chart, details, text_width};
use loftwind::geometry::Point;
use loftwind::scene::{Overlay, View};
use serde_json::Value;

use crate::readers::*;
use crate::support::*;

/// Each text with the left, top, right and bottom of its box.
fn boxes(marks: &[Mark]) -> Vec<(&str, [f64; 4])> {
    let texts = marks.iter().filter_map(|mark| {
        let Mark::Text { at: [x, y], text, size, anchor, .. } = mark else { return None };
        let (long, high) = (text_width(text, *size), 0.45 * size);
        Some((
            &**text,
            match anchor {
                TextAnchor::Start => [*x, y - high, x + long, y + high],
                TextAnchor::Middle => [x - long / 2.0, y - high, x + long / 2.0, y + high],
                TextAnchor::Upright => [x - high, y - long / 2.0, x + high, y + long / 2.0],
            },
        ))
    });
    texts.collect()
}

#[test]
fn labels_neither_meet_nor_leave_the_figure_and_scale_with_it() {
    let ranges =
        ["-1.2e-7,3.4e-7", "-1.2e-7,-1.1999e-7", "-123456,654321", "1e-30,2e-30", "0.99999,1.00001", "-1,1e12"];
    let long =
        "Лопатка ротора первой ступени, κ₁ και κ₂, with a title that goes on for much longer than any figure is wide";
    let of_range = |range: &str| {
        view! {
            overlay: Overlay::Gaussian,
            range: range.parse().ok(),
            title: long.into(),
            ..View::default()
        }
    };
    let of_layers = [Overlay::None, Overlay::Angle, Overlay::Slippage, Overlay::Normals].map(|overlay| {
        view! {
            overlay,
            steps: true,
            exaggerate: Some(2.5),
            ..View::default()
        }
    });
    let peeled =
        [Overlay::None, Overlay::Plies, Overlay::Radius].map(|overlay| view! { overlay, peel: 3, ..View::default() });
    for (example, views) in
        [("torus", &ranges.map(of_range)[..]), ("wound-vessel", &of_layers), ("laminated-fan", &peeled)]
    {
        let model = open(format!("example:{example}"));
        let shown_parts = ShownPart::all(&model, &views[0]);
        for view in views {
            let at = |size: [u32; 2]| Composition::new(&shown_parts, model.units, view, Canvas::figure(size));
            for size in [[640, 480], [8000, 6000], [500, 500], [400, 1600], [16_384, 4000]] {
                let composition = at(size);
                let boxes = boxes(&composition.marks);
                assert!(boxes.len() >= 6);
                for (k, (text, [left, top, right, bottom])) in boxes.iter().enumerate() {
                    assert!(
                        *left >= 0.0 && *top >= 0.0 && *right <= size[0].into() && *bottom <= size[1].into(),
                        "{text} at {size:?}"
                    );
                    let overlapped = boxes[..k].iter().find(|(_, other)| {
                        other[0] < *right && *left < other[2] && other[1] < *bottom && *top < other[3]
                    });
                    assert_eq!(overlapped, None, "{text} of {example} at {size:?}");
                }
            }
            let [small, large] = [[640, 480], [8000, 6000]].map(at);
            assert_near(small.camera.focus.height / large.camera.focus.height, 1.0, 1e-9);
            for ((text, small_box), (same, large_box)) in boxes(&small.marks).into_iter().zip(boxes(&large.marks)) {
                assert!(text == same && (0..4).all(|k| (12.5 * small_box[k] - large_box[k]).abs() < 1e-6), "{text}");
            }
        }
    }
}

#[test]
fn the_pixels_that_are_drawn_hold_every_line_and_dot() {
    for example in ["compressor-blade", "runner-blade", "vessel-layers", "laminated-fan", "laid-panel", "volute"] {
        let model = open(format!("example:{example}"));
        let plain = view! { points: true, mesh: true, sections: 5, ..View::default() };
        let shown_parts = ShownPart::all(&model, &plain);
        let taken_apart = view! { hairs: true, explode: 0.5, exaggerate: Some(4.0), ..plain.clone() };
        for view in [plain, taken_apart] {
            let composition = Composition::new(&shown_parts, model.units, &view, Canvas::figure([4000, 1000]));
            let (camera, shown) = (composition.camera, &shown_parts[0]);
            let [first, last] = camera.covered_pixels();
            assert!(last[0] - first[0] < 3000, "{example}");
            let lines =
                details::part_strokes(shown, composition.arrangement(0), &Prober::new(shown.part.clone()), &view);
            assert!(lines.len() > 100, "{example}");
            for at in lines.iter().flat_map(|line| line.ends).map(|end| camera.position_of(end)) {
                assert!((0..2).all(|k| f64::from(first[k] + 4) < at[k] && at[k] < f64::from(last[k] - 4)), "{example}");
            }
        }
    }
}

/// The total length of the SVG polylines in the groups of these classes.
fn drawn_length(elements: &Value, classes: &[&str]) -> f64 {
    let (mut is_counted, mut length) = (false, 0.0);
    for element in list(elements) {
        if element["tag"] != "polyline" {
            is_counted = classes.iter().any(|class| element["attributes"]["class"] == *class);
        } else if is_counted {
            length += corners(element)
                .windows(2)
                .map(|ends| (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]))
                .sum::<f64>();
        }
    }
    length
}

#[test]
fn a_cylinder_s_drawing_has_the_lengths_that_geometry_gives() {
    let folder = Folder::new();
    let circle = |z: f64| steps(81).map(|t| Point::new(20.0 * (TAU * t).cos(), 20.0 * (TAU * t).sin(), z)).collect();
    folder.write("tube.csv", table(&[0.0, 60.0].map(circle)));
    let lengths = |flags: &str| {
        folder.succeed(&format!(
            "render tube.csv --units mm --view 20,30 --focus 0,0,30,100 --size 1000x1000 --bare {flags} -o out.svg"
        ));
        let found = read("markup.py", folder.path("out.svg"));
        [&["silhouette", "edge"][..], &["hidden"], &["hatch"]].map(|classes| drawn_length(&found, classes) / 10.0)
    };
    // Seen from 30° above, each rim is an ellipse of 20 by 10, whose length is Ramanujan's.
    let (rim, side) = (PI * (90.0 - (70.0f64 * 50.0).sqrt()), 60.0 * 30f64.to_radians().cos());
    let ([seen, none, _], [same, hidden, _]) = (lengths(""), lengths("--hidden-lines"));
    assert_near(seen, 1.5 * rim + 2.0 * side, 1.5);
    // The hidden half leaves the outline along its tangent, with a radius of 5, and is left out within a pixel of it.
    assert_near(hidden, rim / 2.0 - 2.0 * (2.0 * 5.0 * 0.1f64).sqrt(), 1.0);
    assert_eq!((same, none), (seen, 0.0));
    let [cut, _, hatch] = lengths("--cut z=30");
    assert_near(cut, 1.5 * rim + side, 1.5);
    assert!(hatch > rim);
}

#[test]
fn all_views_go_to_a_folder_or_a_sheet_of_the_size_in_print() {
    let folder = Folder::new();
    folder.write("blade.csv", table(&twisted_sections()));
    let views = r#"[(name: "../Hub"), (name: "hub", from: "top"), (name: "con", from: "front")]"#;
    folder.write(
        "scene.ron",
        format!(r#"Scene(version: 1, units: "mm", parts: [Blade(sections: "blade.csv")], views: {views})"#),
    );
    folder.succeed("render scene.ron --all --format svg -o views");
    folder.succeed("render scene.ron --view hub -o one.svg");
    assert_eq!(folder.path("views").read_dir().unwrap().count(), 3);
    assert_eq!(std::fs::read(folder.path("views/hub-2.svg")).unwrap(), std::fs::read(folder.path("one.svg")).unwrap());
    folder.succeed("render scene.ron --all --width 127 --height 50.8 -o sheet.svg");
    let sheet = read("markup.py", folder.path("sheet.svg"));
    assert!(sheet[0]["attributes"]["width"] == "127mm" && sheet[0]["attributes"]["height"] == "50.8mm");
    assert!(
        ["(a) ../Hub", "(b) hub", "(c) con"]
            .iter()
            .all(|caption| tagged(&sheet, "text").any(|text| text["text"] == *caption))
    );
    assert_holds(&folder.fail("render scene.ron --view hubb -o out.svg"), "Did you mean \"hub\"");
    assert_holds(&folder.fail("render scene.ron --width 2000 -o out.svg"), "16384");
}

#[test]
fn the_report_stands_alone_with_its_tables_findings_and_checksums() {
    let folder = Folder::new();
    let input = folder.write("blade.csv", table(&twisted_sections()));
    let [first, second] = ["a.html", "b.html"].map(|name| {
        folder.succeed(&format!("report blade.csv -o {name}"));
        std::fs::read(folder.path(name)).unwrap()
    });
    assert!(first == second);
    let page = read("markup.py", folder.path("a.html"));
    let text: String = list(&page)
        .iter()
        .filter(|element| element["tag"] != "style")
        .map(|element| format!("{}|", element["text"].as_str().unwrap()))
        .collect();
    let sum = std::process::Command::new("sha256sum").arg(input).output().unwrap().stdout;
    for expected in
        [&String::from_utf8_lossy(&sum)[..64], "mm is assumed", "567 points within", "Table 1.", "|180.0|60.00|8.000|"]
    {
        assert_holds(&text, expected);
    }
    assert!(
        tagged(&page, "svg").count() >= 3
            && tagged(&page, "img").count() == if cfg!(feature = "viewer") { 3 } else { 0 }
    );
    let links =
        list(&page).iter().flat_map(|element| ["src", "href"].map(|key| element["attributes"][key].as_str())).flatten();
    assert!(links.into_iter().all(|link| link.starts_with("data:")));
}

#[test]
fn each_part_lists_its_charts_by_name_and_each_is_drawn_within_its_figure() {
    let folder = Folder::new();
    for (example, expected) in [
        ("compressor-blade", "chord-span thickness-span twist-span area-span sections section"),
        ("profile-fit", "profile-fit profile-residuals section"),
        ("contour", "curve section"),
        ("duct", "section passage-area"),
        ("volute", "section passage-area passage-a-over-r"),
        ("wound-tube", "section layer-section layer-thickness layer-angle"),
    ] {
        let model = open(format!("example:{example}"));
        let charts: Vec<Chart> = PartCharts::new(&model.parts[0], model.units).all().collect();
        assert_eq!(charts.iter().map(|chart| chart.id.name()).collect::<Vec<_>>().join(" "), expected);
        for description in &charts {
            let size = chart::preferred_size(description);
            let elements = read("markup.py", folder.write("chart.svg", chart::to_svg(description, size)));
            assert!(tagged(&elements, "text").any(|text| text["text"] == description.y.label()));
            let mut points =
                ["polyline", "polygon"].into_iter().flat_map(|tag| tagged(&elements, tag)).flat_map(corners);
            let is_inside = points.all(|point| (0..2).all(|axis| (0.0..=size[axis]).contains(&point[axis])));
            assert!(is_inside, "{:?} of {example}", description.id);
        }
    }
}

#[test]
fn the_charts_of_a_layered_tube_have_its_thickness_and_its_section_area() {
    let folder = Folder::new();
    let tube = "Layered(mandrel: Tube(radius: 50, length: 120), layers: [(thickness: 4), (thickness: 1.5)])";
    let model = open(folder.write("scene.ron", scene_of(tube)));
    let charts = PartCharts::new(&model.parts[0], model.units);
    let [thickness, section] = [ChartId::LayerThickness, ChartId::LayerSection].map(|id| charts.get(id).unwrap());
    let [start, end] = thickness.extent()[0].unwrap();
    for (index, expected) in [4.0, 1.5].into_iter().enumerate() {
        assert_near(thickness.series[index].value_at((start + end) / 2.0).unwrap(), expected, 1e-3);
        let Glyph::Region { triangles, .. } = &section.series[index].glyph else { panic!("a layer is a region") };
        let area =
            |[a, b, c]: &[[f64; 2]; 3]| ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0;
        // The cut along the axis meets the wall on both sides.
        assert_near(triangles.iter().map(area).sum::<f64>() / (2.0 * 120.0), expected, 1e-3);
    }
    assert_eq!(thickness.fill_at([(start + end) / 2.0, 5.0]), Some(&thickness.series[1]));
}
