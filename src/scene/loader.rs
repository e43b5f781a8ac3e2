//! From the files that the user names to a document, and from a document to its parts' sources.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::Document;
use super::recipes::{Input, source, specs, tank};
use super::scan::Scanned;
use super::schema::{BladeSpec, FileList, PartSpec, Scene, VERSION};
use super::source::{Source, Sources};
use super::view::View;
use super::{examples, text};
use crate::analysis::compare;
use crate::error::{Error, Place, Result};
use crate::model::{Finding, Model, Units};
use crate::parts::{ReadAs, blade};
use crate::read::{self, Content, EXAMPLE_PREFIX, FileData, Files};
use crate::text::counted;

/// Opens a scene, data files or an example, and builds the model. `units` count where no file states any.
pub fn load(paths: &[PathBuf], units: Option<Units>) -> Result<Model> {
    let mut loader = Loader::new(units);
    let document = loader.open(paths)?;
    loader.sources(&document)?.build()
}

/// Keeps what it has read, so that opening a document and building it parse each file once.
#[derive(Debug, Default)]
pub struct Loader {
    pub files: Files,
    units: Option<Units>,
    read: Vec<(Vec<PathBuf>, Vec<FileData>)>,
}

impl Loader {
    /// `units` count where no file states any.
    pub fn new(units: Option<Units>) -> Self {
        Self { units, ..Self::default() }
    }

    fn data(&mut self, paths: &[PathBuf]) -> Result<Vec<FileData>> {
        if let Some((_, data)) = self.read.iter().find(|(known, _)| known == paths) {
            return Ok(data.clone());
        }
        let data = read::read(paths, &mut self.files)?;
        self.read.push((paths.to_owned(), data.clone()));
        Ok(data)
    }

    /// `None` if it is a data file.
    pub fn scene(&mut self, path: &Path) -> Result<Option<Document>> {
        let example = path.to_str().and_then(|text| text.strip_prefix(EXAMPLE_PREFIX));
        let path = example.map_or_else(|| Ok(path.to_owned()), examples::path)?;
        if read::is_mesh(&self.files.bytes(&path)?) {
            return Ok(None);
        }
        let text = self.files.text(&path)?;
        if !text::is_scene(&text) && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
            return Ok(None);
        }
        Ok(Some(Document { scene: text::parse(&text, &Place::file(path.display()))?, path: Some(path), text }))
    }

    /// A scene as it is, or data files as a new scene. Files of one section or one side each make one blade.
    pub fn open(&mut self, paths: &[PathBuf]) -> Result<Document> {
        let mut paths = paths.to_vec();
        paths.sort_by_cached_key(|path| natural_key(&path.to_string_lossy()));
        paths.dedup();
        for path in &paths {
            match self.scene(path)? {
                Some(document) if paths.len() == 1 => return Ok(document),
                Some(_) => {
                    return Err(Place::file(path.display()).error(
                        "a scene cannot be opened together with other files",
                        "Open it alone, or add the others to its `parts`.",
                    ));
                }
                None => {}
            }
        }
        let all = self.data(&paths)?;
        let names: Vec<String> = paths.iter().map(|path| path.to_string_lossy().into_owned()).collect();
        let is_section = |data: &FileData| matches!(&data.content, Content::Blades(blades) if matches!(&blades[..], [blade] if blade.sections.len() == 1 || blade::is_one_sided(blade)));
        let parts = match all.len() {
            0 => return Err(Error::new("no file is named", "Name a scene, a data file or an example.")),
            2.. if all.iter().all(is_section) => {
                vec![PartSpec::Blade(BladeSpec { sections: FileList(names), ..BladeSpec::default() })]
            }
            _ => tank(&all, &names).map_or_else(
                || all.iter().zip(names).flat_map(|(data, name)| specs(data, name)).collect(),
                |tank| vec![tank],
            ),
        };
        let units = self.units.filter(|_| all.iter().all(|data| data.units.is_none()));
        Ok(Document {
            scene: Scene { version: VERSION, units, parts, scan: None, view: View::default(), views: Vec::new() },
            path: None,
            text: String::new(),
        })
    }

    fn inputs(&mut self, spec: &mut PartSpec, document: &Document) -> Result<Vec<Input>> {
        let (tables, others): (Vec<_>, Vec<_>) =
            spec.files_mut().into_iter().partition(|(_, reading)| *reading == ReadAs::ByContent);
        let paths: Vec<PathBuf> = tables.iter().chain(&others).map(|(written, _)| document.resolve(written)).collect();
        let mut all = self.data(&paths[..tables.len()])?;
        for (path, (_, reading)) in paths[tables.len()..].iter().zip(&others) {
            let read = match reading {
                ReadAs::AsLayup => read::read_layup,
                ReadAs::AsProfile => read::read_profile,
                ReadAs::AsContour | ReadAs::ByContent => read::read_contour,
            };
            all.push(read(path, &mut self.files)?);
        }
        let input = |(((written, _), path), data): (((&mut String, ReadAs), PathBuf), FileData)| Input {
            written: written.clone(),
            path,
            data,
        };
        Ok(tables.into_iter().chain(others).zip(paths).zip(all).map(input).collect())
    }

    pub fn sources(&mut self, document: &Document) -> Result<Sources> {
        let mut specs = document.scene.parts.clone();
        let mut inputs = specs.iter_mut().map(|spec| self.inputs(spec, document)).collect::<Result<Vec<_>>>()?;
        let stated = document.scene.units.or_else(|| inputs.iter().flatten().find_map(|input| input.data.units));
        let units = stated.or(self.units).unwrap_or_default();
        let mut findings = Vec::new();
        match (stated, self.units) {
            (None, None) => findings.push(Finding::assumption(
                "no units are stated, so mm is assumed; `--units` or a scene's `units` states them",
            )),
            (Some(stated), Some(flag)) if stated != flag => {
                findings.push(Finding::assumption(format!("kept the file's own units, {stated}, and not {flag}")))
            }
            _ => {}
        }
        let is_one_file = inputs
            .iter()
            .flatten()
            .all(|input| inputs.iter().flatten().next().is_some_and(|first| first.path == input.path));
        for Input { path, data, .. } in inputs.iter_mut().flatten() {
            if let Some(own) = data.units.filter(|own| *own != units) {
                data.scale(own.in_metres() / units.in_metres());
                data.findings.push(Finding::repair(format!("converted from {own} to {units}")));
            }
            let file = if is_one_file {
                String::new()
            } else {
                format!("{}: ", path.file_name().unwrap_or_default().display())
            };
            for finding in
                data.findings.drain(..).map(|finding| Finding { text: format!("{file}{}", finding.text), ..finding })
            {
                findings.extend((!findings.contains(&finding)).then_some(finding));
            }
        }
        let scene_place = document.path.as_ref().map(|path| Place::file(path.display()));
        let mut parts: Vec<Source> = specs
            .iter()
            .zip(inputs)
            .map(|(spec, input)| source(spec, input, scene_place.as_ref(), &mut findings))
            .collect::<Result<_>>()?;
        if let Some(spec) = &document.scene.scan {
            let (count, path) = (parts.len(), document.resolve(&spec.points));
            let Some(source) = parts.get_mut(spec.part.unwrap_or(1).wrapping_sub(1)) else {
                return Err(Error::new(
                    format!("the scan is of a part that a model of {} does not have", counted(count, "part")),
                    "Count the parts from 1.",
                )
                .or_at(&scene_place.unwrap_or_else(|| Place::file(path.display()))));
            };
            if count > 1 && spec.part.is_none() {
                findings.push(Finding::assumption(format!("compared the scan with {}, the first of {count} parts; --part or the scan's `part` chooses another", source.name)));
            }
            let options =
                compare::Options { align: spec.align, tolerance: spec.tolerance, scan_units: spec.units, units };
            source.scanned = Some(Scanned {
                place: Place::file(path.display()),
                scan: Arc::new(read::read_scan(&path, &mut self.files)?),
                options,
            });
        }
        Ok(Sources { units, parts, findings })
    }
}

/// Sorts 2 before 10.
fn natural_key(text: &str) -> Vec<(usize, String)> {
    let letters: Vec<char> = text.to_lowercase().chars().collect();
    let key = |run: &[char]| {
        let run: String = run.iter().collect();
        let digits = run.trim_start_matches('0');
        if run.starts_with(|c: char| c.is_ascii_digit()) {
            (digits.len(), digits.to_owned())
        } else {
            (usize::MAX, run)
        }
    };
    letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(key).collect()
}
