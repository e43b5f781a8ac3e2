//! An export of a model: which layers and copies are written, how finely, and in which format.

use std::path::Path;

use super::dispatch::encode;
use super::format::Format;
use super::item::{Encoded, ExportItem, ExportOptions};
use super::sections::{SECTION_TOLERANCE, sections};
use crate::analysis::SectionChoice;
use crate::error::{Error, Place, Result};
use crate::figure::validate_view;
use crate::mesh::{ExportScope, Quality};
use crate::model::{Controller, LayerSet, Model, Part};
use crate::output;
use crate::scene::View;
use crate::text::significant;

/// Writes a model in any [`Format`]. It does what `loftwind export` and `loftwind section` do.
///
/// ```
/// use loftwind::{Export, Format, SectionChoice};
///
/// let model = loftwind::load(&["example:nozzle".into()], None)?;
///
/// // The inner two layers as CAD solids.
/// let mut export = Export::new(&model);
/// export.layers = Some([1, 2].into_iter().collect());
/// assert!(export.encode(Format::Step)?.bytes.starts_with(b"ISO-10303-21;"));
///
/// // Five sections of each of their interfaces, as a table.
/// export.sections = Some(SectionChoice::Count(5));
/// assert!(export.encode(Format::Csv)?.bytes.starts_with(b"section,x,y,z,interface"));
/// # Ok::<(), loftwind::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Export<'a> {
    /// The model that is written.
    pub model: &'a Model,
    /// The largest distance between a written mesh or polyline and the spline.
    ///
    /// The default is 1e-4 of each part's size, or 1e-5 for section curves. Below 1e-6 it is refused.
    pub tolerance: Option<f64>,
    /// Whether every blade of a row is written, and not just one.
    pub whole_row: bool,
    /// The layers that are written. The default is all of them.
    pub layers: Option<LayerSet>,
    /// A surface within the layers that is written in their place. See [`Part::surface_at`].
    pub surface: Option<f64>,
    /// Whether the mandrel under the layers is written too.
    pub mandrel: bool,
    /// Section curves that are written in place of the parts, as CSV, DXF, SVG, a TurboGrid file or STEP.
    pub sections: Option<SectionChoice>,
    /// The view whose overlay colours a glTF file.
    pub view: View,
    /// The dialect of G-code, in place of that of the wound part's machine.
    pub controller: Option<Controller>,
    /// The number of machine axes for G-code, in place of that of the wound part's machine.
    pub axes: Option<u8>,
}

impl<'a> Export<'a> {
    /// An export of every part and layer, with one blade for each row.
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            tolerance: None,
            whole_row: false,
            layers: None,
            surface: None,
            mandrel: false,
            sections: None,
            view: View::default(),
            controller: None,
            axes: None,
        }
    }

    /// The content of the file. Fails if the format cannot hold the model, or if a chosen layer does not exist.
    pub fn encode(&self, format: Format) -> Result<Encoded> {
        let is_curves = self.sections.is_some() || matches!(format, Format::Dxf | Format::Svg | Format::Curve);
        let items = self.items(if is_curves { SECTION_TOLERANCE } else { Quality::DEFAULT_TOLERANCE })?;
        if let Some(choice) = self.sections {
            return sections(format, &items, self.model.units, choice);
        }
        let mut notes = if format == Format::Gltf { validate_view(self.model, &self.view)? } else { Vec::new() };
        let options = ExportOptions { controller: self.controller, axes: self.axes, view: self.view.clone() };
        let encoded = encode(format, &items, self.model.units, &options)?;
        notes.extend(encoded.notes);
        Ok(Encoded { notes, ..encoded })
    }

    /// Writes the file, in the format that its extension names, and returns the [notes](Encoded::notes) on it.
    ///
    /// A failure leaves any existing file as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        let path = path.as_ref();
        let format = Format::of(path).ok_or_else(|| {
            let extensions: Vec<&str> = Format::EXTENSIONS.iter().map(|(extension, _)| *extension).collect();
            Place::file(path.display())
                .error("no format has this extension", format!("Use one of {}.", extensions.join(", ")))
        })?;
        output::check(path, &[])?;
        let Encoded { bytes, notes } = self.encode(format)?;
        output::write(path, &bytes)?;
        Ok(notes)
    }

    /// One item for each part. Without a tolerance, each takes `default_fraction` of its part's size.
    fn items(&self, default_fraction: f64) -> Result<Vec<ExportItem>> {
        self.model.check_layers(&self.layers, self.surface)?;
        let scope = ExportScope { whole_row: self.whole_row, layers: self.layers.clone(), mandrel: self.mandrel };
        let mut items = Vec::new();
        for (index, part) in self.model.parts_with_surface(self.surface).into_iter().enumerate() {
            let tolerance = self.tolerance.unwrap_or(default_fraction * part.size());
            check_tolerance(&part, tolerance)?;
            items.push(ExportItem { part, index, scope: scope.clone(), tolerance });
        }
        Ok(items)
    }
}

/// Refuses a tolerance so fine that the mesh would not fit in memory.
fn check_tolerance(part: &Part, tolerance: f64) -> Result<()> {
    let finest = Quality::FINEST * part.size();
    if tolerance >= finest {
        return Ok(());
    }
    let cause = format!("a tolerance of {tolerance} is below a millionth of the size of {}", part.name);
    Err(Error::new(cause, format!("Give --tolerance {} or more.", significant(1.1 * finest, 2))))
}
