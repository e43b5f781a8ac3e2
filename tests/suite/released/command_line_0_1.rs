//! The command line of release 0.1.0 (commit 01f7c74): its commands, flags, examples, JSON keys and CSV columns.
//!
//! Later releases may add to all of these, but may not remove or rename any.
//! Never edit this file: if it stops passing, the change has broken a promise to users.

use std::process::{Command, Output};

use serde_json::Value;

/// Runs the program in a new folder that holds `curve.csv` and `mesh.obj`. Also returns the file `out.csv`, if it wrote one.
fn run(arguments: &str) -> (Output, Option<String>) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("curve.csv"), "0,0\n1,2\n2,1\n3,2.5\n4,0\n5,-2\n6,-2.5\n").unwrap();
    std::fs::write(folder.path().join("mesh.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_loftwind"));
    let output = command.args(arguments.split_whitespace()).current_dir(folder.path()).output().unwrap();
    (output, std::fs::read_to_string(folder.path().join("out.csv")).ok())
}

/// What a command that must succeed wrote to `out.csv`, or else to standard output.
#[track_caller]
fn result(arguments: &str) -> String {
    let (output, file) = run(arguments);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    file.unwrap_or_else(|| String::from_utf8(output.stdout).unwrap())
}

const LAYER_FLAGS: &str = "--layers 1-3,7; --layers 5-|all|none; --surface 1.5";
const SCAN_FLAGS: &str = "--scan s.stl; --no-align; --tolerance 0.1; --scan-units mm; --part 1";
const COLOUR_FLAGS: &str = "--overlay none|normals|gaussian|mean|k1|k2|radius|zebra|thickness|material|angle|slippage\
    |bridging|gaps|steering|plies|deviation|fairness|Mean; --range -1,1; --colors grey; \
    --colours blue-red|viridis|cividis|inferno|turbo|grey";
const RENDER_FLAGS: &str = "-o a.png|a.svg|folder; --output a.png; --view iso; --all; --format png|svg; --columns 2; \
    --title T; --size 640x480; --width 80|80mm; --height 60; --dpi 600; --up x|y|z; --focus 0,0,0,10; --sections 3; \
    --cut quarter|half|x=1|y=1|z=1|r=1|radius=1|angle=30|plane=1,1,0,5; --hide 1,2; --solo 1; --hide-layers 1-2; \
    --background white|transparent|dark; --peel 1; --select 1; --explode 1; --exaggerate 2; --wound 1.5; \
    --mandrel solid|ghost|hidden; --magnify 10";
const RENDER_SWITCHES: &str =
    "given-sections points hairs mesh hidden-lines row no-shroud whole bare steps no-fibres no-fibers tape scan-hairs";

/// Each command with its flags. Flags are separated by `;`, and the values of one flag by `|`.
const COMMANDS: [(&str, &[&str]); 12] = [
    ("", &["--units mm|cm|m|in|ft"]),
    ("info", &["--units mm; --json"]),
    ("probe", &["--units mm; --points -1,2,3|p.csv; --json", LAYER_FLAGS]),
    (
        "section",
        &[
            "--units mm; --x -1; --y 1; --z 1; --radius 1; --angle 30; --plane 1,1,0,5; --count 3; --tolerance 0.1; \
             -o a.csv|a.dxf|a.svg|a.curve|a.crv|a.step|a.stp; --output a.csv",
            LAYER_FLAGS,
        ],
    ),
    ("render", &["--units mm", RENDER_FLAGS, COLOUR_FLAGS, LAYER_FLAGS, SCAN_FLAGS]),
    ("report", &["--units mm; -o a.html; --output a.html; --title T", SCAN_FLAGS]),
    (
        "export",
        &[
            "--units mm; --tolerance 0.1; --row; --mandrel; --controller linuxcnc|grbl|marlin; --axes 2|3|4; \
             -o a.step|a.stp|a.stl|a.obj|a.glb|a.vtu|a.gcode|a.ngc|a.nc|a.csv|a.dxf|a.svg|a.curve|a.crv; --output a.stl",
            COLOUR_FLAGS,
            LAYER_FLAGS,
        ],
    ),
    ("compare", &["--units mm; --json; -o a.csv; --output a.csv", SCAN_FLAGS]),
    (
        "fit-profile",
        &["--tolerance 0.1; --chord 100; --leading-radius 1; --trailing-radius 1; --leading-angle 20; \
           --trailing-angle 5; --optimiser gauss-newton|gradient-descent; --goal 0.01; -o a.csv; --output a.csv; \
           --count 50; --control a.csv; --json"],
    ),
    (
        "densify",
        &["--closed; --rule smooth|local|global; --steps 3; --tolerance 0.1; --corners 1,2; --at-x -1,2; --at-y 1; \
           -o a.csv|a.dxf; --output a.csv; --units mm; --json"],
    ),
    ("new", &["--units mm; -o a.ron; --output a.ron; --force", SCAN_FLAGS]),
    ("completions", &["-h"]),
];

/// The parser checks each flag and its value before it comes to `--help`, so no command has to do its work.
#[test]
fn every_flag_is_accepted_with_each_of_its_values() {
    assert_eq!(run("render --no-such-flag --help").0.status.code(), Some(2));
    assert_eq!(run("render --overlay no-such-value --help").0.status.code(), Some(2));
    for (command, groups) in COMMANDS {
        for entry in groups.iter().flat_map(|group| group.split(';')) {
            let (flag, values) = entry.trim().split_once(' ').unwrap_or((entry.trim(), ""));
            values.split('|').for_each(|value| drop(result(&format!("{command} {flag} {value} --help"))));
        }
    }
    for switch in RENDER_SWITCHES.split(' ') {
        ["", "=true", "=false"].iter().for_each(|value| drop(result(&format!("render --{switch}{value} --help"))));
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(result(&format!("completions {shell}")).contains("fit-profile"));
    }
    assert!(result("--version").starts_with("loftwind ") && result("-V") == result("--version"));
}

#[test]
fn every_named_viewpoint_is_drawn() {
    let views = "iso isometric dimetric trimetric front back left right top bottom 30,20 30,20,y";
    let flags: String = views.split(' ').map(|view| format!(" --view {view}")).collect();
    result(&format!("render mesh.obj -o a.svg{flags}"));
}

#[test]
fn exit_codes_tell_bad_input_from_bad_usage() {
    assert_eq!(run("info no-such-file.csv").0.status.code(), Some(1));
    assert_eq!(run("info").0.status.code(), Some(2));
}

#[test]
fn every_example_keeps_its_name() {
    let help = result("--help");
    let examples = "compressor-blade compressor-blade-21 turbine-row impeller wing profile-fit designed-row \
        laminated-fan runner-blade runner runner-scan contour duct volute torus vessel vessel-layers nozzle spar \
        spar-layers elbow wound-vessel wound-spar wound-tube slip-and-bridge laid-panel new-blade new-mandrel \
        new-layered new-wound new-laid new-curve new-duct new-volute";
    for name in examples.split_whitespace() {
        assert!(help.split_whitespace().any(|word| word == format!("example:{name}")), "{name}");
    }
}

/// Whether the keys in `path` lead to a value that passes `has_type`. In an array, any one element will do.
fn has_key(value: &Value, path: &[&str], has_type: fn(&Value) -> bool) -> bool {
    match (value, path) {
        (Value::Array(elements), _) => elements.iter().any(|element| has_key(element, path, has_type)),
        (_, [key, rest @ ..]) => value.get(key).is_some_and(|inner| has_key(inner, rest, has_type)),
        (_, []) => has_type(value),
    }
}

/// Checks the `keys` under `parent`. A key that ends in `$` holds text, one in `?` a boolean, and any other numbers.
#[track_caller]
fn assert_keys(json: &Value, parent: &str, keys: &str) {
    for key in keys.split_whitespace() {
        let has_type = match key.chars().last() {
            Some('$') => Value::is_string,
            Some('?') => Value::is_boolean,
            _ => Value::is_number,
        };
        let path: Vec<&str> = parent.split_terminator('.').chain(key.trim_end_matches(['$', '?']).split('.')).collect();
        assert!(has_key(json, &path, has_type), "{} is missing, or has another type", path.join("."));
    }
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&result(&format!("{arguments} --json"))).unwrap()
}

#[test]
fn info_keeps_its_json_keys_and_kinds() {
    let info = |file: &str, kind: &str| {
        let json = json(&format!("info {file}"));
        assert_eq!(json["parts"][0]["kind"], kind);
        assert!(json["warnings"].is_array());
        assert_keys(&json, "", "units$ parts.name$ parts.area parts.bounds.min parts.bounds.max");
        json
    };
    let blade = info("example:turbine-row", "blade");
    assert_keys(&blade, "parts", "cap_area volume sections axis$ blade_count fit.points fit.max fit.mean fit.rms");
    assert_keys(&blade, "parts.seams", "name$ gap angle corner?");

    let fitted = info("example:runner-blade", "fitted_blade");
    assert_keys(&fitted, "", "warnings$ parts.noise");
    assert_keys(&fitted, "parts.outliers", "set$ line point distance");
    assert_keys(&fitted, "parts.sides", "name$ pieces h correction");

    let layered = info("example:vessel-layers", "layered");
    assert_keys(&layered, "parts", "deviation mass_kg");
    assert_keys(
        &layered,
        "parts.layers",
        "name$ material$ angle balanced? thickness thickness_max area volume mass_kg",
    );

    let wound = info("example:wound-tube", "wound");
    assert_keys(&wound, "parts.layers", "circuits pattern tape_length minutes gap_max overlap_max slippage_max");
    assert_keys(&wound, "parts.layers", "friction bridged_fraction bridging_max");
    assert_keys(&wound, "parts.layers.patterns", "circuits pattern skip shift");

    assert_keys(&info("example:laid-panel", "laid"), "parts.layers", "courses steering_radius_min");
    assert_keys(&info("example:volute", "volute"), "parts", "throat_area a_over_r tongue_angle");
    assert_keys(&info("mesh.obj", "mesh"), "parts", "triangles");
    for (example, kind) in [
        ("torus", "net"),
        ("new-mandrel", "mandrel"),
        ("profile-fit", "profile"),
        ("contour", "curve"),
        ("duct", "duct"),
    ] {
        info(&format!("example:{example}"), kind);
    }
}

#[test]
fn the_other_commands_keep_their_json_keys() {
    let probed = json("probe example:nozzle --points 40,0,80");
    assert_keys(&probed, "", "point distance normal k1 k2 thickness nearest part layer");
    assert_keys(&probed, "layers", "number name$ thickness");

    let compared = json("compare example:runner-scan");
    assert_keys(&compared, "", "points max mean rms transform scale bias lowest highest tolerance within");
    assert_keys(&compared, "", "histogram.edges histogram.counts part$ units$ warnings$");

    let fitted = json("fit-profile example:profile-fit");
    assert_keys(&fitted, "", "max mean iterations inflections pieces sides points tolerance chord");
    ["leading", "trailing"].iter().for_each(|edge| assert_keys(&fitted, edge, "radius centre angles"));
    assert!(fitted["warnings"].is_array());

    let densified = json("densify curve.csv --at-x 1 --at-y 1");
    assert_keys(&densified, "", "nodes points closed? largest_angle inflections oscillations");
    assert_keys(&densified, "", "at_x.at at_x.answers at_y.at at_y.answers");
    assert_keys(&densified, "runs", "from to trend$ curvatures");
}

/// A later release may add columns after these.
#[test]
fn tables_keep_their_columns_in_order() {
    for (arguments, columns) in [
        ("probe example:torus --points 90,0,0", "x,y,z,distance,nx,ny,nz,k1,k2,thickness"),
        ("section example:torus --z 0", "section,x,y,z"),
        ("section example:nozzle --z 80", "section,x,y,z,interface"),
        ("densify curve.csv", "x,y"),
        ("export example:compressor-blade -o out.csv", "at,chord,thickness,twist,area"),
        ("export example:profile-fit -o out.csv", "x,y"),
        ("export example:contour -o out.csv", "x,y"),
        ("export example:duct -o out.csv", "at,area"),
        ("export example:volute -o out.csv", "angle,area,a_over_r,law_area"),
        ("export example:nozzle -o out.csv", "layer,z,meridian,mandrel_radius,radius,angle,thickness"),
        ("compare example:runner-scan -o out.csv", "x,y,z,deviation"),
        ("fit-profile example:profile-fit -o out.csv", "x,y"),
        ("fit-profile example:profile-fit --control out.csv", "side,piece,x,y"),
    ] {
        let header = result(arguments).lines().next().unwrap().to_owned() + ",";
        assert!(header.starts_with(&format!("{columns},")), "{arguments}: {header}");
    }
}

#[test]
fn vtu_files_keep_the_names_of_their_arrays() {
    for (example, names) in [
        ("runner-scan", "normal k1 k2 mean gaussian radius thickness fairness deviation cap part part_names units"),
        ("wound-tube", "layer layer_names thickness angle balanced fibre_direction slippage bridging gaps steering"),
        ("laminated-fan", "plies"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut command) = (folder.path().join("out.vtu"), Command::new(env!("CARGO_BIN_EXE_loftwind")));
        assert!(
            command.args(["export", &format!("example:{example}"), "-o"]).arg(&path).output().unwrap().status.success()
        );
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        names.split(' ').for_each(|name| assert!(text.contains(&format!("Name=\"{name}\"")), "{example}: {name}"));
    }
}
