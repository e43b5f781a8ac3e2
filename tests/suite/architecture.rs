//! The source has the structure that CONTRIBUTING.md describes: imports flow one way, and drawing knows no kinds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The top-level modules. Each may use only those before it.
const ORDER: [&str; 16] = [
    "geometry", "text", "error", "output", "model", "read", "mesh", "analysis", "parts", "scene", "machine", "figure",
    "write", "viewer", "api", "cli",
];

/// A module's path from the crate's root, such as `["geometry", "nurbs", "curve"]`.
type ModulePath = Vec<String>;

struct SourceFile {
    path: PathBuf,
    module: ModulePath,
    text: String,
}

impl SourceFile {
    /// The text without its comments.
    fn code(&self) -> String {
        self.text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
    }

    /// Every path in the code that starts with `crate` or `super`, from the crate's root. Unit tests are left out.
    fn imports(&self) -> Vec<ModulePath> {
        let code = self.code().replace("pub(in crate::", "");
        let code = code.split("#[cfg(test)]").next().unwrap();
        let starts = ["crate::", "super::"].into_iter().flat_map(|word| code.match_indices(word));
        let written = starts.filter(|(at, _)| !code[..*at].ends_with("::")).flat_map(|(at, _)| use_tree(&code[at..]).0);
        let from_root = |written: ModulePath| {
            let levels_up = written.iter().take_while(|segment| *segment == "super").count();
            match levels_up {
                0 => written[1..].to_vec(),
                _ => [&self.module[..self.module.len() - levels_up], &written[levels_up..]].concat(),
            }
        };
        written.map(from_root).collect()
    }

    fn is_within(&self, folder: &str) -> bool {
        format!("{}/", self.module.join("/")).starts_with(&format!("{folder}/"))
    }
}

/// The paths that `text` starts with, such as `a::b` and `a::c` for `a::{b, c}`, and the text after them.
fn use_tree(text: &str) -> (Vec<ModulePath>, &str) {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut paths = Vec::new();
        while !rest.starts_with('}') {
            let (inner, after) = use_tree(rest);
            paths.extend(inner);
            rest = after[after.find([',', '}']).unwrap()..].trim_start_matches(',').trim_start();
        }
        return (paths, &rest[1..]);
    }
    let (name, rest) = text.split_at(text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap());
    let (tails, rest) = rest.strip_prefix("::").map_or((vec![Vec::new()], rest), use_tree);
    (tails.into_iter().map(|tail| [vec![name.to_owned()], tail].concat()).collect(), rest)
}

/// The library's files, but for lib.rs.
fn source_files() -> Vec<SourceFile> {
    fn collect(folder: &Path, parent: &[String], files: &mut Vec<SourceFile>) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
            if path.is_dir() {
                collect(&path, &module, files);
            } else if module != ["lib"] && module != ["main"] {
                files.push(SourceFile { text: std::fs::read_to_string(&path).unwrap(), path, module });
            }
        }
    }
    let mut files = Vec::new();
    collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut files);
    assert!(files.len() > 100);
    files
}

#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect::<BTreeSet<_>>().into_iter().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn top_level_modules_use_only_those_before_them() {
    let rank = |name: &str| ORDER.iter().position(|known| *known == name).unwrap_or_else(|| panic!("unknown: {name}"));
    let mut faults = Vec::new();
    for file in source_files() {
        let later = file.imports().into_iter().filter(|import| rank(&import[0]) > rank(&file.module[0]));
        faults.extend(later.map(|import| format!("{} uses {}", file.path.display(), import.join("::"))));
        if rank(&file.module[0]) < rank("viewer") && ["bevy::", "egui"].iter().any(|name| file.code().contains(name)) {
            faults.push(format!("{} uses Bevy or egui", file.path.display()));
        }
    }
    assert_none(faults);
}

/// A folder's mod.rs uses the files in it, so none of them may take an item from it.
#[test]
fn no_two_modules_import_each_other() {
    let files = source_files();
    let modules: BTreeSet<&[String]> = files.iter().map(|file| &file.module[..]).collect();
    let mut faults = Vec::new();
    // An import is an edge between two siblings: the two children of the deepest folder that holds both its ends.
    let mut edges: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for file in &files {
        for import in file.imports() {
            let common = file.module.iter().zip(&import).take_while(|(a, b)| a == b).count();
            if common == file.module.len() {
                continue;
            }
            match import.get(..=common).filter(|sibling| modules.contains(sibling)) {
                Some(sibling) => {
                    edges.entry(file.module[..=common].join("/")).or_default().insert(sibling.join("/"));
                }
                None => faults.push(format!("{} takes {} from its own folder", file.path.display(), import.join("::"))),
            }
        }
    }
    // Once the modules that import nothing, and those that nothing imports, are removed, only cycles are left.
    loop {
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) =
            (edges.keys().cloned().collect(), edges.values().flatten().cloned().collect());
        let before = edges.clone();
        edges.values_mut().for_each(|imported| imported.retain(|target| sources.contains(target)));
        edges.retain(|source, imported| !imported.is_empty() && targets.contains(source));
        if edges == before {
            break;
        }
    }
    faults.extend(edges.iter().map(|(source, imported)| format!("in a cycle: {source} imports {imported:?}")));
    assert_none(faults);
}

#[test]
fn meshes_figures_writers_and_the_3d_view_never_ask_for_a_kind() {
    let folders = ["mesh", "figure", "write", "viewer/meshing", "viewer/render", "viewer/ui/view"];
    let asks = |file: &SourceFile| [".details", "Details", "PartSpec"].iter().any(|word| file.code().contains(word));
    let files = source_files().into_iter().filter(|file| folders.iter().any(|folder| file.is_within(folder)));
    assert_none(files.filter(asks).map(|file| format!("{} asks for a part's kind", file.path.display())));
}

#[test]
fn every_file_says_what_it_holds() {
    let is_silent = |file: &SourceFile| !file.text.starts_with("//! ") || file.text.starts_with("//! TODO");
    assert_none(
        source_files().into_iter().filter(is_silent).map(|file| format!("{} has no summary", file.path.display())),
    );
}
