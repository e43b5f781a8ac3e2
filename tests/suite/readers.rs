//! Other people's readers. `LOFTWIND_PYTHON` and `NODE_PATH` say where they are; scripts/test installs them.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// What a script of tests/readers finds in each file.
#[track_caller]
pub fn read_all(script: &str, files: &[PathBuf]) -> Vec<Value> {
    let python = || std::env::var_os("LOFTWIND_PYTHON").expect("LOFTWIND_PYTHON is not set; scripts/test sets it");
    let mut command = Command::new(if script.ends_with(".py") { python() } else { "node".into() });
    let output = command
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/readers").join(script))
        .args(files)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let found: Vec<Value> =
        serde_json::from_str(String::from_utf8_lossy(&output.stdout).lines().last().unwrap()).unwrap();
    assert_eq!(found.len(), files.len());
    found
}

#[track_caller]
pub fn read(script: &str, file: PathBuf) -> Value {
    read_all(script, &[file]).remove(0)
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// The elements with this tag, of those that markup.py gives.
pub fn tagged<'a>(elements: &'a Value, tag: &'a str) -> impl Iterator<Item = &'a Value> {
    list(elements).iter().filter(move |element| element["tag"] == tag)
}

/// Those of an SVG polyline or polygon.
pub fn corners(element: &Value) -> Vec<[f64; 2]> {
    let pairs = element["attributes"]["points"].as_str().unwrap().split(' ').map(|pair| pair.split_once(',').unwrap());
    pairs.map(|(x, y)| [x, y].map(|own| own.parse().unwrap())).collect()
}
