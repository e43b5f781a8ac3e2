//! The commands, scenes and links in the README, CONTRIBUTING.md and the manual work.

use std::path::{Path, PathBuf};

use crate::support::*;

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file with this extension in the folder and its subfolders, each with its text.
fn files(folder: &Path, extension: &str) -> Vec<(PathBuf, String)> {
    let of_entry = |path: PathBuf| match path.extension() {
        None if path.is_dir() => files(&path, extension),
        Some(found) if found == extension => vec![(path.clone(), std::fs::read_to_string(path).unwrap())],
        _ => Vec::new(),
    };
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).flat_map(of_entry).collect()
}

/// The page with this name in the project's root, with its text, if it exists.
fn root_page(name: &str) -> Option<(PathBuf, String)> {
    let path = project().join(name);
    Some((path.clone(), std::fs::read_to_string(path).ok()?))
}

/// The pages for users, each with its text: the README and the manual.
fn pages() -> Vec<(PathBuf, String)> {
    [root_page("README.md").unwrap()].into_iter().chain(files(&project().join("docs"), "md")).collect()
}

/// The content of each fenced code block in this language.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// A folder with the files that the pages assume a reader to have.
fn readers_folder() -> Folder {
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
        let folder = std::cell::LazyCell::new(readers_folder);
        blocks(&page, "ron")
            .filter(|block| block.starts_with("Scene("))
            .for_each(|scene| drop(folder.write("scene.ron", scene)));
        for line in blocks(&page, "sh").flat_map(str::lines).filter_map(|line| line.split(['#', '>']).next()) {
            let Some(arguments) = line.strip_prefix("loftwind ").or(line.strip_prefix("scripts/run ")) else {
                continue;
            };
            match arguments.split_whitespace().next() {
                // A file in place of a command opens the window, which reads its files before it looks for a display.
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
    let (folder, pages) = (readers_folder(), pages());
    let as_scene = |block: &str| match block {
        _ if block.starts_with("Scene(") => block.to_owned(),
        _ if block.starts_with("machine:") => scene_of(&format!(
            "Wound(mandrel: Tube(radius: 40, length: 90), tape: (width: 6, thickness: 0.2), layers: [Hoop()], {block})"
        )),
        _ => scene_of(block),
    };
    let built = pages
        .iter()
        .flat_map(|(_, page)| blocks(page, "ron"))
        .map(|block| open(folder.write("scene.ron", as_scene(block))));
    assert!(built.count() > 8);
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| {
        heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-").replace([',', '\'', '`', ':'], "")
    };
    for (path, page) in pages().into_iter().chain(root_page("CONTRIBUTING.md")) {
        let links = page
            .split("](")
            .skip(1)
            .chain(page.split("src=\"").skip(1))
            .filter_map(|rest| rest.split([')', '"']).next());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == fragment)
            };
            assert!(target.exists() && (fragment.is_empty() || has_heading()), "{}: {link}", path.display());
        }
    }
}

#[test]
fn the_index_lists_every_page_and_no_table_has_an_empty_heading() {
    let docs = project().join("docs");
    let index = std::fs::read_to_string(docs.join("README.md")).unwrap();
    for (path, page) in files(&docs, "md") {
        let name = path.strip_prefix(&docs).unwrap().to_str().unwrap().replace('\\', "/");
        assert!(name == "README.md" || index.contains(&format!("]({name})")), "{name} is not in the index");
        let lines: Vec<&str> = page.lines().collect();
        let mut headings = lines.windows(2).filter(|pair| pair[1].starts_with("|---")).map(|pair| pair[0]);
        assert!(headings.all(|row| !row.contains("| |")), "{name} has a table with an empty heading");
    }
}
