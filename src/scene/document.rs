//! A scene with the place it came from, and saving it.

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

#[derive(Debug, Clone, PartialEq)]
pub struct Document {
    pub scene: Scene,
    /// The scene's file. `None` if data files were opened directly; its paths are then as they were given.
    pub path: Option<PathBuf>,
    /// What the file held.
    pub(super) text: String,
}

impl Document {
    /// Where a path written in the scene leads.
    pub fn resolve(&self, written: &str) -> PathBuf {
        let folder = self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let as_written = folder.join(written);
        // A scene written on Windows opens elsewhere too.
        if as_written.exists() { as_written } else { folder.join(written.replace('\\', "/")) }
    }

    /// Compares the model with a file that the user names, and colours it by the result.
    pub fn scan_with(&mut self, file: &Path) -> &mut ScanSpec {
        let written = match self.path.as_deref().and_then(Path::parent) {
            None => file.to_string_lossy().into_owned(),
            Some(folder) if Files::is_embedded(folder) => {
                std::path::absolute(file).unwrap_or_else(|_| file.to_owned()).to_string_lossy().into_owned()
            }
            Some(folder) => relative(file, folder),
        };
        (self.scene.view.overlay, self.scene.view.range) = (Overlay::Deviation, None);
        let before = self.scene.scan.take().unwrap_or_else(|| ScanSpec::new(String::new()));
        self.scene.scan.insert(ScanSpec { part: before.part, tolerance: before.tolerance, ..ScanSpec::new(written) })
    }

    /// The file that saving can overwrite.
    pub fn own_file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| !Files::is_embedded(path))
    }

    /// Writes the scene to `path`, with its paths made relative to it. An example's data are written beside it.
    pub fn saved_as(&self, path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let has_changed = || Files::default().text(path).is_ok_and(|now| now != self.text.trim_end());
        if self.path.as_deref() == Some(path) && has_changed() {
            let remedy = "Mend it there, and it is read again; or save under another name.";
            return Err(Place::file(path.display())
                .error("another program has changed this file, and saving would lose that", remedy));
        }
        let mut scene = self.scene.clone();
        let of_parts = scene.parts.iter_mut().flat_map(PartSpec::files_mut).map(|(written, _)| written);
        for written in of_parts.chain(scene.scan.as_mut().map(|scan| &mut scan.points)) {
            let data = self.resolve(written);
            output::check(path, std::slice::from_ref(&data))?;
            if Files::is_embedded(&data) {
                copy_out(&data, &folder.join(&*written))?;
            } else if self.path.as_deref().and_then(Path::parent) != Some(folder) {
                *written = relative(&data, folder);
            }
        }
        let is_unchanged = text::parse(&self.text, &Place::default()).is_ok_and(|read| read == scene);
        let text = if is_unchanged { format!("{}\n", self.text.trim_end()) } else { text::write(&scene, &self.text)? };
        output::write(path, text.as_bytes())?;
        Ok(Self { scene, path: Some(path.to_owned()), text })
    }
}

fn copy_out(embedded: &Path, to: &Path) -> Result<()> {
    let bytes = Files::default().bytes(embedded)?;
    match std::fs::read(to) {
        Ok(existing) if existing == bytes => Ok(()),
        Ok(_) => Err(Place::file(to.display())
            .error("the example's data would replace this file", "Save the scene in another folder.")),
        Err(_) => output::write(to, &bytes),
    }
}

/// The way from `folder` to `file`, with forward slashes. Absolute if they share nothing but the root.
fn relative(file: &Path, folder: &Path) -> String {
    let full = |path: &Path| Path::new(".").join(path).canonicalize().unwrap_or_else(|_| path.to_owned());
    let file = file.parent().zip(file.file_name()).map_or_else(|| full(file), |(parent, name)| full(parent).join(name));
    let folder = full(folder);
    let common: Vec<_> = file.components().zip(folder.components()).take_while(|(a, b)| a == b).collect();
    if !common.iter().any(|(step, _)| matches!(step, Component::Normal(_))) {
        return file.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(common.len()).map(|_| "..".into());
    up.chain(file.components().skip(common.len()).map(|step| step.as_os_str().to_string_lossy()))
        .collect::<Vec<_>>()
        .join("/")
}
