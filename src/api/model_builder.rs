//! Building a model from descriptions and data that a program holds, with no scene file.

use std::path::Path;

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{Model, Units};
use crate::scene::{Document, Loader, PartSpec, ScanSpec, Scene};

/// Builds a [`Model`] from descriptions of its parts.
///
/// A description is a [`PartSpec`]. It is made from the types in [`spec`](crate::spec), or parsed from the text that a
/// scene file would hold. The files that it names are read from disk, unless their data were given here.
///
/// ```
/// use loftwind::{Measures, ModelBuilder, Point, Units};
///
/// // Elliptical sections, 60 by 8, at three heights.
/// let ellipse = |z: f64| -> Vec<Point> {
///     let angles = (0..60).map(|k| std::f64::consts::TAU * f64::from(k) / 60.0);
///     angles.map(|angle| Point::new(30.0 * angle.cos(), 4.0 * angle.sin(), z)).collect()
/// };
/// let model = ModelBuilder::new(Units::Millimetre)
///     .sections("strut", &[ellipse(0.0), ellipse(50.0), ellipse(100.0)])
///     .part(r#"Blade(sections: "strut")"#.parse()?)
///     .build()?;
///
/// let exact = std::f64::consts::PI * 30.0 * 4.0 * 100.0;
/// assert!((Measures::of(&model.parts[0]).volume.unwrap() / exact - 1.0).abs() < 1e-3);
/// # Ok::<(), loftwind::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct ModelBuilder {
    document: Document,
    loader: Loader,
}

impl ModelBuilder {
    /// A model with no parts yet. Its descriptions, and any data that state no units of their own, are in `units`.
    pub fn new(units: Units) -> Self {
        Self { document: Document::unsaved(Scene::new(Some(units), Vec::new())), loader: Loader::new(None) }
    }

    /// Adds a part.
    pub fn part(mut self, spec: PartSpec) -> Self {
        self.document.scene.parts.push(spec);
        self
    }

    /// Compares one of the parts with a scan. The result is that part's [`comparison`](crate::Part::comparison).
    pub fn scan(mut self, spec: ScanSpec) -> Self {
        self.document.scene.scan = Some(spec);
        self
    }

    /// Gives the content of the file that descriptions call `name`, in any format that Loftwind reads.
    pub fn file(mut self, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.loader.files.insert(self.document.resolve(name), content.into());
        self
    }

    /// Gives the points of some sections, as if a table called `name` held them.
    pub fn sections(self, name: &str, sections: &[Vec<Point>]) -> Self {
        let mut table = String::from("section,x,y,z\n");
        for (section, number) in sections.iter().zip(1..) {
            // Each number is written to its last digit, so nothing is lost.
            table.extend(section.iter().map(|point| format!("{number},{:e},{:e},{:e}\n", point.x, point.y, point.z)));
        }
        self.file(name, table)
    }

    /// Reads the files and builds every part.
    pub fn build(&mut self) -> Result<Model> {
        if self.document.scene.parts.is_empty() {
            return Err(Error::new("the model has no parts", "Add one with `ModelBuilder::part`."));
        }
        self.loader.sources(&self.document)?.build()
    }

    /// Writes the descriptions as a scene file, which the window and the command line can open.
    ///
    /// The scene only names its data files, so those that were given here must be written by the caller.
    pub fn save_scene(&self, path: impl AsRef<Path>) -> Result<()> {
        self.document.saved_as(path.as_ref()).map(drop)
    }
}
