//! The commands, scenes and links in the README and the manual work, and the code has the layout that they describe.

use std::path::{Path, PathBuf};

use crate::support::*;

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each with its text.
fn files(folder: &Path, extension: &str) -> Vec<(PathBuf, String)> {
    let of_entry = |path: PathBuf| match path.extension() {
        None if path.is_dir() => files(&path, extension),
        Some(own) if own == extension => vec![(path.clone(), std::fs::read_to_string(path).unwrap())],
        _ => Vec::new(),
    };
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).flat_map(of_entry).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let readme = project().join("README.md");
    [(readme.clone(), std::fs::read_to_string(readme).unwrap())]
        .into_iter()
        .chain(files(&project().join("docs"), "md"))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// With the files that the pages take a reader to have.
fn state() -> Folder {
    let folder = Folder::new();
    for (name, example) in [
        ("blade.csv", "compressor-blade.csv"),
        ("measured.csv", "measured-profile.csv"),
        ("naca4412.dat", "naca4412.dat"),
        ("runner.csv", "runner.csv"),
        ("skin.csv", "skin.csv"),
    ] {
        std::fs::copy(project().join("assets/examples").join(example), folder.path(name)).unwrap();
    }
    folder.write("cam.csv", "62,-14\n76,2\n62,14\n5,33\n-33,-4\n-14,-30\n");
    folder.succeed("export blade.csv -o scan.stl");
    folder
}

#[cfg(feature = "viewer")]
#[test]
fn every_command_runs() {
    let mut count = 0;
    for (_, page) in pages() {
        let folder = std::cell::LazyCell::new(state);
        blocks(&page, "ron")
            .filter(|block| block.starts_with("Scene("))
            .for_each(|scene| drop(folder.write("scene.ron", scene)));
        for line in blocks(&page, "sh").flat_map(str::lines).filter_map(|line| line.split(['#', '>']).next()) {
            let Some(arguments) = line.strip_prefix("loftwind ").or(line.strip_prefix("scripts/run ")) else {
                continue;
            };
            match arguments.split_whitespace().next() {
                // It reads its files before it looks for a display.
                first if first.is_none_or(|word| word.contains(['.', ':'])) => {
                    assert_holds(&folder.fail(arguments), "no display")
                }
                _ => drop(folder.succeed(arguments)),
            }
            count += 1;
        }
    }
    assert!(count > 30, "{count}");
}

#[test]
fn every_scene_builds() {
    let (folder, pages) = (state(), pages());
    let whole = |block: &str| match block {
        _ if block.starts_with("Scene(") => block.to_owned(),
        _ if block.starts_with("machine:") => scene_of(&format!(
            "Wound(mandrel: Tube(radius: 40, length: 90), tape: (width: 6, thickness: 0.2), layers: [Hoop()], {block})"
        )),
        _ => scene_of(block),
    };
    let built = pages
        .iter()
        .flat_map(|(_, page)| blocks(page, "ron"))
        .map(|block| open(folder.write("scene.ron", whole(block))));
    assert!(built.count() > 8);
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| {
        heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-").replace([',', '\'', '`', ':'], "")
    };
    for (path, page) in pages() {
        let links = page
            .split("](")
            .skip(1)
            .chain(page.split("src=\"").skip(1))
            .filter_map(|rest| rest.split([')', '"']).next());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_place = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == place)
            };
            assert!(target.exists() && (place.is_empty() || has_place()), "{}: {link}", path.display());
        }
    }
}
