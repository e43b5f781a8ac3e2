//! A document: a scene together with the file that it came from, and saving it.

use std::path::{Component, Path, PathBuf};

use super::part_spec::PartSpec;
use super::scan::ScanSpec;
use super::schema::Scene;
use super::text;
use super::view::Overlay;
use crate::error::{Place, Result};
use crate::output;
use crate::parts::PartBuilder;
use crate::read::Files;

/// An open scene. It knows its file, because the paths in a scene are relative to that.
#[derive(Debug, Clone, PartialEq)]
pub struct Document {
    /// The scene, with any edits.
    pub scene: Scene,
    /// The scene's file. It is `None` if data files were opened directly, and the scene's paths are then as they were
    /// given.
    pub path: Option<PathBuf>,
    /// The text of the file when it was read or last saved. Saving keeps its comments, and notices changes by others.
    pub(super) text: String,
}

impl Document {
    /// A scene that has no file yet. Its paths are relative to the working directory.
    pub fn unsaved(scene: Scene) -> Self {
        Self { scene, path: None, text: String::new() }
    }

    /// The file that a path written in the scene leads to.
    pub fn resolve(&self, written: &str) -> PathBuf {
        let folder = self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let as_written = folder.join(written);
        // A scene written on Windows opens elsewhere too.
        if as_written.exists() { as_written } else { folder.join(written.replace('\\', "/")) }
    }

    /// Makes `file` the scene's scan, and sets the view to colour the model by its deviation.
    pub fn scan_with(&mut self, file: &Path) -> &mut ScanSpec {
        let written = match self.path.as_deref().and_then(Path::parent) {
            None => file.to_string_lossy().into_owned(),
            Some(folder) if Files::is_embedded(folder) => {
                std::path::absolute(file).unwrap_or_else(|_| file.to_owned()).to_string_lossy().into_owned()
            }
            Some(folder) => relative_path(file, folder),
        };
        (self.scene.view.overlay, self.scene.view.range) = (Overlay::Deviation, None);
        let before = self.scene.scan.take().unwrap_or_else(|| ScanSpec::new(String::new()));
        self.scene.scan.insert(ScanSpec { part: before.part, tolerance: before.tolerance, ..ScanSpec::new(written) })
    }

    /// The file that saving would overwrite. An example has none.
    pub fn own_file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| !Files::is_embedded(path))
    }

    /// Writes the scene to `path`, and returns the document that now stands there.
    ///
    /// The scene's paths are made relative to the new folder, and an example's data files are written beside it. A
    /// scene that was not edited keeps its text exactly. Fails rather than overwrite another program's changes.
    pub fn saved_as(&self, path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let has_changed = || Files::default().text(path).is_ok_and(|now| now != self.text.trim_end());
        if self.path.as_deref() == Some(path) && has_changed() {
            let remedy = "Save under another name, or make your changes in that program.";
            return Err(Place::file(path.display())
                .error("another program has changed this file, and saving would lose that", remedy));
        }
        let mut scene = self.scene.clone();
        let paths_of_parts = scene.parts.iter_mut().flat_map(PartSpec::files_mut).map(|(written, _)| written);
        for written in paths_of_parts.chain(scene.scan.as_mut().map(|scan| &mut scan.points)) {
            let data = self.resolve(written);
            // The scene must not overwrite one of its own data files.
            output::check(path, std::slice::from_ref(&data))?;
            if Files::is_embedded(&data) {
                copy_out(&data, &folder.join(&*written))?;
            } else if self.path.as_deref().and_then(Path::parent) != Some(folder) {
                *written = relative_path(&data, folder);
            }
        }
        let is_unchanged = text::parse(&self.text, &Place::default()).is_ok_and(|read| read == scene);
        let text = if is_unchanged { format!("{}\n", self.text.trim_end()) } else { text::write(&scene, &self.text)? };
        output::write(path, text.as_bytes())?;
        Ok(Self { scene, path: Some(path.to_owned()), text })
    }
}

/// Writes an example's embedded data file to disk, unless that would replace a different file.
fn copy_out(embedded: &Path, to: &Path) -> Result<()> {
    let bytes = Files::default().bytes(embedded)?;
    match std::fs::read(to) {
        Ok(existing) if existing == bytes => Ok(()),
        Ok(_) => Err(Place::file(to.display())
            .error("the example's data would replace this file", "Save the scene in another folder.")),
        Err(_) => output::write(to, &bytes),
    }
}

/// The path from `folder` to `file`, with forward slashes. It is absolute if the two share nothing but the root.
fn relative_path(file: &Path, folder: &Path) -> String {
    let absolute = |path: &Path| Path::new(".").join(path).canonicalize().unwrap_or_else(|_| path.to_owned());
    let file = file
        .parent()
        .zip(file.file_name())
        .map_or_else(|| absolute(file), |(parent, name)| absolute(parent).join(name));
    let folder = absolute(folder);
    let common: Vec<_> = file.components().zip(folder.components()).take_while(|(a, b)| a == b).collect();
    if !common.iter().any(|(component, _)| matches!(component, Component::Normal(_))) {
        return file.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(common.len()).map(|_| "..".into());
    up.chain(file.components().skip(common.len()).map(|component| component.as_os_str().to_string_lossy()))
        .collect::<Vec<_>>()
        .join("/")
}
