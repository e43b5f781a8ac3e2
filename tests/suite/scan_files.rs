//! Reading scans, and meshes opened alone.

use loftwind::analysis::Prober;
use loftwind::error::Result;
use loftwind::geometry::Point;
use loftwind::model::Units;
use loftwind::read::{Files, Scan, read_scan};

use crate::support::*;

/// A pyramid on a square.
const POINTS: [[f32; 3]; 5] = [[0.0, 0.0, 0.0], [0.0, 2.0, 0.0], [2.0, 2.0, 0.0], [2.0, 0.0, 0.0], [1.0, 1.0, 1.5]];
const FACES: [&[u32]; 5] = [&[0, 1, 2, 3], &[0, 3, 4], &[3, 2, 4], &[2, 1, 4], &[1, 0, 4]];
const TRIANGLES: [[u32; 3]; 6] = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [3, 2, 4], [2, 1, 4], [1, 0, 4]];

fn read(content: impl AsRef<[u8]>) -> Result<Scan> {
    read_scan(&Folder::new().write("scan", content), &mut Files::default())
}

fn points() -> Vec<Point> {
    POINTS.map(|point| Point::from(point.map(f64::from))).to_vec()
}

/// The pyramid as a binary STL, written by an independent library.
fn binary_stl() -> Vec<u8> {
    let facet = |corners: [u32; 3]| stl_io::Triangle {
        normal: stl_io::Normal::new([0.0; 3]),
        vertices: corners.map(|k| stl_io::Vertex::new(POINTS[k as usize])),
    };
    let mut bytes = Vec::new();
    stl_io::write_stl(&mut bytes, TRIANGLES.map(facet).iter()).unwrap();
    bytes
}

fn text_stl() -> String {
    let facet = |corners: [u32; 3]| {
        format!(
            "facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n",
            rows(&corners.map(|k| points()[k as usize]), "  vertex ", " ")
        )
    };
    format!("solid a pyramid\n{}endsolid\n", TRIANGLES.map(facet).concat())
}

fn obj() -> String {
    format!(
        "# a pyramid\no body\n{}vn 0 0 1\nf 1/1/1 2/1/1 3/1/1 4/1/1\nf 1//1 4//1 5//1\nf -2 -3 -1\nf 3 2 5\nf 2 1 5\n",
        rows(&points(), "v ", " ")
    )
}

fn ply(format: &str) -> Vec<u8> {
    let header = format!(
        "ply\nformat {format} 1.0\ncomment made up\nelement vertex 5\nproperty uchar red\nproperty float x\nproperty float y\nproperty double z\nelement face 5\nproperty list uchar int vertex_indices\nend_header\n"
    );
    let mut bytes = header.into_bytes();
    let mut append = |text: String, mut bytes_of_value: Vec<u8>| {
        if format.contains("big") {
            bytes_of_value.reverse();
        }
        bytes.extend(if format == "ascii" { (text + "\n").into_bytes() } else { bytes_of_value });
    };
    for [x, y, z] in POINTS {
        append("10".into(), vec![10]);
        [x, y].iter().for_each(|value| append(value.to_string(), value.to_le_bytes().into()));
        append(z.to_string(), f64::from(z).to_le_bytes().into());
    }
    for face in FACES {
        append(face.len().to_string(), vec![face.len() as u8]);
        face.iter().for_each(|index| append(index.to_string(), index.to_le_bytes().into()));
    }
    bytes
}

/// The pyramid in every mesh format and variant.
pub fn meshes() -> Vec<Vec<u8>> {
    let mut solid = binary_stl();
    solid[..11].copy_from_slice(b"solid facet");
    let texts = [text_stl(), text_stl().to_uppercase().replace('\n', "\r\n"), obj(), format!("\u{feff}{}", obj())]
        .map(String::into_bytes);
    [binary_stl(), solid]
        .into_iter()
        .chain(texts)
        .chain(["ascii", "binary_little_endian", "binary_big_endian"].map(ply))
        .collect()
}

#[test]
fn every_mesh_format_gives_the_same_pyramid() {
    for bytes in meshes() {
        let scan = read(&bytes).unwrap();
        assert_eq!((scan.points, scan.triangles), (points(), TRIANGLES.to_vec()));
        let model = open_text(&bytes);
        assert_eq!(model.parts[0].details.kind_name(), "mesh");
        assert_near(volume(&model), 2.0, 1e-12);
        assert_holds(&findings(&model), "estimated");
    }
}

#[test]
fn triangles_that_face_the_wrong_way_are_turned() {
    let model = open_text(obj().replace("f 3 2 5", "f 2 3 5"));
    assert_holds(&findings(&model), "faced against their neighbours");
    assert_near(volume(&model), 2.0, 1e-12);
}

#[test]
fn every_kind_of_table_gives_the_same_points() {
    let numbered: String = points().iter().zip(1..).map(|(at, k)| rows(&[*at], &format!("{k} "), " ")).collect();
    let backwards: Vec<Point> = points().iter().map(|at| at.zyx()).collect();
    for text in [
        rows(&points(), "", ","),
        format!("5\n{}", rows(&points(), "", " ").replace('\n', " 255 0 0\n")),
        rows(&points(), "", ";").replace('.', ","),
        rows(&points(), "P1\t", "\t"),
        numbered,
        format!(
            "[Name]\nSpeed = 5 [Hz]\n\nid, Initial Z, Initial Y, Initial X\n{},,,\n,,,\n",
            rows(&backwards, "7,", ",")
        ),
        rows(&points(), "", " ") + "nan nan nan\n",
    ] {
        assert_eq!(read(&text).unwrap().points, points(), "{text}");
    }
    assert_eq!(read("x [in],y [in],z [in]\n1,2,3").unwrap().units, Some(Units::Inch));
}

#[test]
fn a_damaged_scan_says_what_is_wrong() {
    let error = |content: &[u8]| read(content).unwrap_err().to_string();
    assert_holds(&error(&binary_stl()[..300]), "ends after 4 of its 6 triangles");
    assert_holds(&error(&text_stl().as_bytes()[..200]), "STL file lacks");
    assert_holds(&error(ply("binary_big_endian").split_last().unwrap().1), "ends after 4 of its 5 `face` rows");
    assert_holds(&error(obj().replace("f 3 2 5", "f 3 2 9").as_bytes()), "names vertex 9, and there are 5");
    assert_holds(&error(obj().replace("f 3 2 5", "v 3 two 5").as_bytes()), "line 12");
    assert_holds(&error(b"1 2 3\n4 five 6\n"), "line 2");
    assert_holds(&error(b"x,y,z\n#DIV/0!,2,3\n4,5,6\n"), "line 2");
    assert_holds(&error(b"only words\n"), "holds no points");
}

#[test]
fn a_mesh_has_about_the_curvature_of_its_surface() {
    let folder = Folder::new();
    folder.succeed("export example:torus --tolerance 0.02 -o torus.stl");
    let part = open(folder.path("torus.stl")).parts.remove(0);
    let (exact, mut worst) = (Prober::new(open("example:torus").parts.remove(0)), [0.0f64; 2]);
    for estimate in &part.mesh().unwrap().shapes {
        let truth = exact.read(estimate.point).shape;
        worst = [
            worst[0].max(estimate.normal.angle(&truth.normal).to_degrees()),
            worst[1].max(25.0 * (estimate.k1 - truth.k1).abs().max((estimate.k2 - truth.k2).abs())),
        ];
    }
    println!("a torus as STL: normals within {:.2}°, curvatures within {:.3} of the tube's", worst[0], worst[1]);
    assert!(worst[0] < 0.5 && worst[1] < 0.05, "{worst:?}");
    assert_near(Prober::new(part).read(Point::new(80.0, 0.0, 0.0)).distance, -5.0, 0.03);
    assert_eq!(folder.succeed("section torus.stl --z 1 -o cut.csv"), "");
    assert_holds(&folder.succeed("compare torus.stl --scan torus.stl"), "100 % of the points");
}
