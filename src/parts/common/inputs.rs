//! The files that a part's description names, and what they hold.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::read::Content;

/// The content of each file that a description names, by its path as written there.
pub type Tables = BTreeMap<String, Content>;

/// How a file that a description names is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReadAs {
    /// The file's format is recognised from its content.
    ByContent,
    /// The file is a plane curve, even if it looks like an airfoil.
    AsContour,
    /// The file is a lay-up table or a .wind file.
    AsLayup,
    /// The file is a plane profile or half of one, even if it looks like a contour.
    AsProfile,
}

/// The files of one part, read and converted to the scene's units.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Inputs {
    /// What each file holds.
    pub tables: Tables,
    /// Each path as the description writes it, with the file that it leads to, in the order of reading.
    paths: Vec<(String, PathBuf)>,
}

impl Inputs {
    /// Records that the description's path `written` leads to the file `path`, which holds `content`.
    pub fn insert(&mut self, written: &str, path: PathBuf, content: Content) {
        self.tables.insert(written.to_owned(), content);
        self.paths.push((written.to_owned(), path));
    }

    /// A name for the part, taken from its files, or `fallback` if they suggest none.
    ///
    /// One file gives its name without the extension. Several give what their names share before their numbers.
    pub fn name_or(&self, fallback: &str) -> String {
        let stems =
            self.paths.iter().map(|(_, path)| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        let common_start = |a: String, b: String| {
            let start: String = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
            start.trim_end_matches(|c: char| !c.is_alphabetic()).to_owned()
        };
        stems.reduce(common_start).filter(|stem| !stem.is_empty()).unwrap_or_else(|| fallback.to_owned())
    }

    /// What `select` takes from each file, in order.
    ///
    /// Fails if there is no file, or if `select` refuses one. The error then says that the file holds no `wanted`, and
    /// which kind of part it would make.
    pub fn each<'a, T>(&'a self, wanted: &str, select: impl Fn(&'a Content) -> Option<T>) -> Result<Vec<T>> {
        if self.paths.is_empty() {
            return Err(Error::new("a part names no file", "Give it the name of its data file."));
        }
        let contents = self.paths.iter().filter_map(|(written, path)| Some((path, self.tables.get(written)?)));
        contents
            .map(|(path, content)| {
                select(content).ok_or_else(|| {
                    let remedy = format!("Open it as `{}`.", scene_entry(content));
                    Error::new(format!("{} holds no {wanted}", path.display()), remedy)
                })
            })
            .collect()
    }
}

/// The entry of a scene that opens a file with this content.
fn scene_entry(content: &Content) -> &'static str {
    match content {
        Content::Blades(_) => "Blade(sections: ...)",
        Content::Nets(_) => "Net(points: ...)",
        Content::Interfaces(_) => "Layered(interfaces: ...)",
        Content::Contour(_) => "Mandrel(shape: Revolved(contour: ...))",
        Content::Layup(_) => "Wound(layup: ...)",
        Content::Mesh(_) => "Mesh(file: ...)",
        Content::PointSets(_) => "FittedBlade(points: ...)",
    }
}

/// Paths relative to the scene file. A scene writes one path as a string, and several as a list.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "OneOrMany", into = "OneOrMany")]
pub struct FileList(pub Vec<String>);

impl FileList {
    /// Each path, to be read in whatever format it has.
    pub(crate) fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.0.iter_mut().map(|file| (file, ReadAs::ByContent)).collect()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a file's name in quotes, or a list of such names")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

impl From<OneOrMany> for FileList {
    fn from(written: OneOrMany) -> Self {
        match written {
            OneOrMany::One(path) => Self(vec![path]),
            OneOrMany::Many(paths) => Self(paths),
        }
    }
}

impl From<FileList> for OneOrMany {
    fn from(FileList(mut paths): FileList) -> Self {
        if paths.len() == 1 { Self::One(paths.remove(0)) } else { Self::Many(paths) }
    }
}
