//! From the files that the user names to a document, and from a document to its parts' sources.

use std::path::{Path, PathBuf};

use super::source::Recipe;
use super::{BladeSpec, Document, FileList, NetSpec, PartSpec, Scene, Source, Sources, VERSION, View, examples, text};
use crate::error::{Error, Place, Result};
use crate::formats::{self, BladeData, Content, Data, EXAMPLE_PREFIX, Files};
use crate::model::{Finding, Model, Units};
use crate::parts::blade;
use crate::words::counted;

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
    read: Vec<(Vec<PathBuf>, Vec<Data>)>,
}

impl Loader {
    /// `units` count where no file states any.
    pub fn new(units: Option<Units>) -> Self {
        Self { units, ..Self::default() }
    }

    fn data(&mut self, paths: &[PathBuf]) -> Result<Vec<Data>> {
        if let Some((_, data)) = self.read.iter().find(|(known, _)| known == paths) {
            return Ok(data.clone());
        }
        let data = formats::read(paths, &mut self.files)?;
        self.read.push((paths.to_owned(), data.clone()));
        Ok(data)
    }

    /// A scene as it is, or data files as a new scene. Files of one section or one side each make one blade.
    pub fn open(&mut self, paths: &[PathBuf]) -> Result<Document> {
        let mut paths = paths.to_vec();
        paths.sort_by_cached_key(|path| natural_key(&path.to_string_lossy()));
        paths.dedup();
        for path in &paths {
            let example = path.to_str().and_then(|text| text.strip_prefix(EXAMPLE_PREFIX));
            let path = example.map_or_else(|| Ok(path.clone()), examples::path)?;
            let (text, place) = (self.files.text(&path)?, Place::file(path.display()));
            if text::is_scene(&text) || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
            {
                if paths.len() > 1 {
                    return Err(place.error(
                        "a scene cannot be opened together with other files",
                        "Open it alone, or add the others to its `parts`.",
                    ));
                }
                return Ok(Document { scene: text::parse(&text, &place)?, path: Some(path), text });
            }
        }
        let all = self.data(&paths)?;
        let names: Vec<String> = paths.iter().map(|path| path.to_string_lossy().into_owned()).collect();
        let is_section = |data: &Data| matches!(&data.content, Content::Blades(blades) if matches!(&blades[..], [blade] if blade.sections.len() == 1 || blade::is_one_sided(blade)));
        let parts = match all.len() {
            0 => return Err(Error::new("no file is named", "Name a scene, a data file or an example.")),
            2.. if all.iter().all(is_section) => {
                vec![PartSpec::Blade(BladeSpec { sections: FileList(names), ..BladeSpec::default() })]
            }
            _ => all.iter().zip(names).flat_map(|(data, name)| specs(data, FileList(vec![name]))).collect(),
        };
        let units = self.units.filter(|_| all.iter().all(|data| data.units.is_none()));
        Ok(Document {
            scene: Scene { version: VERSION, units, parts, view: View::default() },
            path: None,
            text: String::new(),
        })
    }

    pub fn sources(&mut self, document: &Document) -> Result<Sources> {
        let mut specs = document.scene.parts.clone();
        let mut inputs: Vec<Vec<(PathBuf, Data)>> = Vec::new();
        for spec in &mut specs {
            let paths: Vec<PathBuf> = spec.files_mut().0.iter().map(|written| document.resolve(written)).collect();
            inputs.push(paths.iter().cloned().zip(self.data(&paths)?).collect());
        }
        let stated = document.scene.units.or_else(|| inputs.iter().flatten().find_map(|(_, data)| data.units));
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
        let is_one_file =
            inputs.iter().flatten().all(|(path, _)| Some(path) == inputs[0].first().map(|(first, _)| first));
        for (path, data) in inputs.iter_mut().flatten() {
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
        let parts = specs
            .iter()
            .zip(inputs)
            .map(|(spec, input)| source(spec, input, scene_place.as_ref(), &mut findings))
            .collect::<Result<_>>()?;
        Ok(Sources { units, parts, findings })
    }
}

fn specs(data: &Data, files: FileList) -> Vec<PartSpec> {
    match &data.content {
        Content::Nets(_) => vec![PartSpec::Net(NetSpec { points: files, ..NetSpec::default() })],
        Content::Blades(blades) => {
            let spec = |number| BladeSpec {
                sections: files.clone(),
                blade: (blades.len() > 1).then_some(number),
                ..BladeSpec::default()
            };
            (1..=blades.len()).map(spec).map(PartSpec::Blade).collect()
        }
    }
}

fn source(
    spec: &PartSpec,
    input: Vec<(PathBuf, Data)>,
    scene: Option<&Place>,
    findings: &mut Vec<Finding>,
) -> Result<Source> {
    let Some((first, _)) = input.first() else {
        return Err(Error {
            place: scene.cloned(),
            ..Error::new("a part names no file", "Give it the name of its data file.")
        });
    };
    let place = scene.cloned().unwrap_or_else(|| Place::file(first.display()));
    let from_files = common_stem(input.iter().map(|(path, _)| path.as_path()));
    let (mut blades, mut nets): (Vec<Vec<BladeData>>, Vec<_>) = Default::default();
    for (path, data) in input {
        match (spec, data.content) {
            (PartSpec::Blade(_), Content::Blades(own)) => blades.push(own),
            (PartSpec::Net(_), Content::Nets(own)) => nets.extend(own),
            (PartSpec::Blade(_), _) => {
                return Err(place
                    .error(format!("{} holds no blade sections", path.display()), "Open it as `Net(points: ...)`."));
            }
            (PartSpec::Net(_), _) => {
                return Err(place.error(
                    format!("{} holds no net of points", path.display()),
                    "Open it as `Blade(sections: ...)`.",
                ));
            }
        }
    }
    let (given_name, own_name, recipe) = match spec {
        PartSpec::Net(spec) => (&spec.name, None, Recipe::Net { nets, spline: spec.spline }),
        PartSpec::Blade(spec) => {
            let (data, neighbours) = chosen_blade(spec.blade, blades, findings).map_err(|error| error.or_at(&place))?;
            let numbered = spec.blade.map(|number| format!("{from_files} {number}"));
            let options = blade::Options {
                edge_radii: spec.edge_radii,
                spline: spec.spline,
                smoothing: spec.smoothing,
                axis: spec.axis,
                count: spec.count,
            };
            (&spec.name, data.name.clone().or(numbered), Recipe::Blade { data, neighbours, options })
        }
    };
    let name = [Some(given_name.clone()), own_name]
        .into_iter()
        .flatten()
        .find(|name| !name.trim().is_empty())
        .unwrap_or(from_files);
    Ok(Source { name, place, recipe })
}

/// The chosen blade with the sections of all its files, and the other blades of those files.
fn chosen_blade(
    number: Option<usize>,
    files: Vec<Vec<BladeData>>,
    findings: &mut Vec<Finding>,
) -> Result<(BladeData, Vec<BladeData>)> {
    let (mut chosen, mut neighbours): (Option<BladeData>, Vec<BladeData>) = Default::default();
    for mut blades in files {
        let held = counted(blades.len(), "blade");
        if !(1..=blades.len()).contains(&number.unwrap_or(1)) {
            return Err(Error::new(
                format!("there is no blade {}: the file holds {held}", number.unwrap_or(1)),
                "Count `blade` from 1.",
            ));
        }
        if number.is_none() && blades.len() > 1 {
            findings.push(Finding::assumption(format!("took the first of {held}; `blade: 2` takes the second")));
        }
        let blade = blades.remove(number.unwrap_or(1) - 1);
        match &mut chosen {
            Some(whole) => {
                whole.name.take_if(|name| Some(&*name) != blade.name.as_ref());
                whole.sections.extend(blade.sections);
            }
            None => chosen = Some(blade),
        }
        neighbours.extend(blades);
    }
    Ok((chosen.unwrap_or_default(), neighbours))
}

/// One file's name without its extension, or what several have in common before their numbers.
fn common_stem<'a>(paths: impl Iterator<Item = &'a Path>) -> String {
    let stems = paths.map(|path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    let shared = |a: String, b: String| {
        let start: String = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
        start.trim_end_matches(|c: char| !c.is_alphabetic()).to_owned()
    };
    stems.reduce(shared).filter(|stem| !stem.is_empty()).unwrap_or_else(|| "blade".into())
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
