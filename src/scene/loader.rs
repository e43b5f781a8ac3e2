//! From the files that the user names to a document, and from a document to the sources of its parts.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::Document;
use super::infer::parts_of_files;
use super::part_spec::PartSpec;
use super::scan::{ScanSpec, Scanned};
use super::schema::Scene;
use super::source::{Source, Sources};
use super::{examples, text};
use crate::analysis::compare;
use crate::error::{Error, Place, Result};
use crate::model::{Finding, Model, Units};
use crate::parts::{Inputs, PartBuilder, ReadAs};
use crate::read::{self, EXAMPLE_PREFIX, FileData, Files};
use crate::text::counted;

/// Opens a scene, data files or an example, and builds the model.
///
/// `units` are those of files that state none. Without them such files are taken to be in millimetres, and a finding
/// says so.
///
/// ```
/// let model = loftwind::load(&["example:impeller".into()], None)?;
/// let names: Vec<&str> = model.parts.iter().map(|part| part.name.as_str()).collect();
/// assert_eq!(names, ["main blade", "splitter"]);
/// # Ok::<(), loftwind::Error>(())
/// ```
pub fn load(paths: &[PathBuf], units: Option<Units>) -> Result<Model> {
    let mut loader = Loader::new(units);
    let document = loader.open(paths)?;
    loader.sources(&document)?.build()
}

/// Reads scenes and data files. It caches what it has read, so opening a document and building it parse each file once.
#[derive(Debug, Default)]
pub struct Loader {
    /// Where the bytes come from. It records every file that was asked for.
    pub files: Files,
    /// The units of files that state none.
    units: Option<Units>,
    /// Files are cached in the groups that they were read in, since a table may take its header from another.
    cache: Vec<(Vec<PathBuf>, Vec<FileData>)>,
}

/// A file that a part's description names.
struct NamedFile {
    /// The path as the description writes it.
    written: String,
    /// The file that this leads to.
    path: PathBuf,
    data: FileData,
}

impl Loader {
    /// A loader that takes files which state no units to be in `units`.
    pub fn new(units: Option<Units>) -> Self {
        Self { units, ..Self::default() }
    }

    /// Reads a scene file or an example. Returns `None` if the file is a data file.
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

    /// Opens one scene as it is, or any number of data files as a new scene.
    pub fn open(&mut self, paths: &[PathBuf]) -> Result<Document> {
        let mut paths = paths.to_vec();
        paths.sort_by_cached_key(|path| natural_sort_key(&path.to_string_lossy()));
        paths.dedup();
        if paths.is_empty() {
            return Err(Error::new("no file is named", "Name a scene, a data file or an example."));
        }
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
        let contents = self.read_by_content(&paths)?;
        let parts = parts_of_files(paths.iter().map(|path| path.to_string_lossy().into_owned()).collect(), &contents);
        let units = self.units.filter(|_| contents.iter().all(|data| data.units.is_none()));
        Ok(Document::unsaved(Scene::new(units, parts)))
    }

    /// Reads every file that the document names, and converts all their data to one unit.
    pub fn sources(&mut self, document: &Document) -> Result<Sources> {
        let mut specs = document.scene.parts.clone();
        let mut files_of_parts: Vec<Vec<NamedFile>> =
            specs.iter_mut().map(|spec| self.named_files(spec, document)).collect::<Result<_>>()?;
        let mut all_files: Vec<&mut NamedFile> = files_of_parts.iter_mut().flatten().collect();

        let mut findings = Vec::new();
        let stated = document.scene.units.or_else(|| all_files.iter().find_map(|file| file.data.units));
        let units = self.choose_units(stated, &mut findings);
        all_files.iter_mut().for_each(|file| convert(&mut file.data, units));
        collect_findings(&mut all_files, &mut findings);

        let mut parts = Vec::new();
        for (spec, files) in specs.into_iter().zip(files_of_parts) {
            let place = place_of_errors(document, files.first().map(|file| file.path.as_path()));
            let mut inputs = Inputs::default();
            files.into_iter().for_each(|file| inputs.insert(&file.written, file.path, file.data.content));
            parts.push(Source::new(spec, inputs, place, &mut findings)?);
        }
        let mut sources = Sources { units, parts, findings };
        if let Some(scan) = &document.scene.scan {
            self.attach_scan(scan, document, &mut sources)?;
        }
        Ok(sources)
    }

    /// Reads data files whose formats are recognised from their content.
    fn read_by_content(&mut self, paths: &[PathBuf]) -> Result<Vec<FileData>> {
        if let Some((_, contents)) = self.cache.iter().find(|(cached, _)| cached == paths) {
            return Ok(contents.clone());
        }
        let contents = read::read(paths, &mut self.files)?;
        self.cache.push((paths.to_owned(), contents.clone()));
        Ok(contents)
    }

    /// Reads the files of one part. Those that are recognised by content come first, and are read as one group.
    fn named_files(&mut self, spec: &mut PartSpec, document: &Document) -> Result<Vec<NamedFile>> {
        let mut named = spec.files_mut();
        named.sort_by_key(|(_, read_as)| *read_as != ReadAs::ByContent);
        let paths: Vec<PathBuf> = named.iter().map(|(written, _)| document.resolve(written)).collect();
        let group_size = named.iter().filter(|(_, read_as)| *read_as == ReadAs::ByContent).count();
        let mut contents = self.read_by_content(&paths[..group_size])?;
        for (path, (_, read_as)) in paths.iter().zip(&named).skip(group_size) {
            let read = match read_as {
                ReadAs::AsLayup => read::read_layup,
                ReadAs::AsProfile => read::read_profile,
                ReadAs::AsContour | ReadAs::ByContent => read::read_contour,
            };
            contents.push(read(path, &mut self.files)?);
        }
        let written = named.into_iter().map(|(written, _)| written.clone());
        Ok(written.zip(paths).zip(contents).map(|((written, path), data)| NamedFile { written, path, data }).collect())
    }

    /// The units that the scene or a file has `stated`, or else those that the user gave, or else millimetres.
    fn choose_units(&self, stated: Option<Units>, findings: &mut Vec<Finding>) -> Units {
        match (stated, self.units) {
            (None, None) => findings.push(Finding::assumption(
                "no units are stated, so mm is assumed; `--units` or a scene's `units` states them",
            )),
            (Some(stated), Some(given)) if stated != given => {
                findings.push(Finding::assumption(format!("kept the file's own units, {stated}, and not {given}")))
            }
            _ => {}
        }
        stated.or(self.units).unwrap_or_default()
    }

    /// Reads the scene's scan, and gives it to the part that it is compared with.
    fn attach_scan(&mut self, spec: &ScanSpec, document: &Document, sources: &mut Sources) -> Result<()> {
        let (count, path) = (sources.parts.len(), document.resolve(&spec.points));
        let Some(source) = sources.parts.get_mut(spec.part.unwrap_or(1).wrapping_sub(1)) else {
            let cause = format!("the scan is of a part that a model of {} does not have", counted(count, "part"));
            return Err(place_of_errors(document, Some(&path)).error(cause, "Count the parts from 1."));
        };
        if count > 1 && spec.part.is_none() {
            sources.findings.push(Finding::assumption(format!(
                "compared the scan with {}, the first of {count} parts; --part or the scan's `part` chooses another",
                source.name
            )));
        }
        let options = compare::CompareOptions {
            align: spec.align,
            tolerance: spec.tolerance,
            scan_units: spec.units,
            units: sources.units,
        };
        let scan = Arc::new(read::read_scan(&path, &mut self.files)?);
        source.scanned = Some(Scanned { place: Place::file(path.display()), scan, options });
        Ok(())
    }
}

/// The file that an error in a description names: the scene, or the data file if that was opened without one.
fn place_of_errors(document: &Document, data_file: Option<&Path>) -> Place {
    document.path.as_deref().or(data_file).map_or_else(|| Place::file("the scene"), |path| Place::file(path.display()))
}

/// Scales data that state other units to `units`, and records that among their findings.
fn convert(data: &mut FileData, units: Units) {
    if let Some(stated) = data.units.filter(|stated| *stated != units) {
        data.scale(stated.in_metres() / units.in_metres());
        data.findings.push(Finding::repair(format!("converted from {stated} to {units}")));
    }
}

/// Moves the findings of the files to `findings`, each once. With several files, each starts with its file's name.
fn collect_findings(files: &mut [&mut NamedFile], findings: &mut Vec<Finding>) {
    let is_one_file = files.iter().all(|file| file.path == files[0].path);
    for file in files {
        let name = file.path.file_name().unwrap_or_default().display();
        for mut finding in file.data.findings.drain(..) {
            if !is_one_file {
                finding.text = format!("{name}: {}", finding.text);
            }
            if !findings.contains(&finding) {
                findings.push(finding);
            }
        }
    }
}

/// A key that sorts runs of digits by their value, so that `section2` comes before `section10`.
fn natural_sort_key(text: &str) -> Vec<(usize, String)> {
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
