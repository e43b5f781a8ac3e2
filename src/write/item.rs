//! What a writer is given, and what it gives back.

use std::sync::Arc;

use crate::error::Error;
use crate::mesh::ExportScope;
use crate::model::{Controller, Part};
use crate::scene::View;

/// One part to be written.
#[derive(Debug, Clone)]
pub struct ExportItem {
    /// The part.
    pub part: Arc<Part>,
    /// The part's index in the model, which gives it its colour.
    pub index: usize,
    /// Which layers and copies of the part are written.
    pub scope: ExportScope,
    /// The largest distance between a written mesh or polyline and the spline.
    pub tolerance: f64,
}

/// The settings that only some formats use.
#[derive(Debug, Clone, Default)]
pub struct ExportOptions {
    /// The dialect of G-code, in place of that of the wound part's machine.
    pub controller: Option<Controller>,
    /// The number of machine axes, in place of that of the wound part's machine.
    pub axes: Option<u8>,
    /// The view whose overlay colours a glTF file.
    pub view: View,
}

/// The content of a file that is ready to be saved.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Encoded {
    /// The bytes of the file.
    pub bytes: Vec<u8>,
    /// What the user should know about the file, such as that a mesh is open.
    pub notes: Vec<String>,
}

impl Encoded {
    /// A text file about which there is nothing to note.
    pub(super) fn text(text: String) -> Self {
        Self { bytes: text.into_bytes(), notes: Vec::new() }
    }
}

impl ExportItem {
    /// Whether the layer with this number is written.
    pub(super) fn has(&self, number: usize) -> bool {
        self.scope.has(number)
    }
}

/// The error for a choice of parts and layers that leaves nothing to write.
pub(crate) fn no_material() -> Error {
    Error::new("the chosen parts and layers hold no material", "Choose others.")
}

/// A note for each part whose mesh cannot be closed.
pub(crate) fn open_notes(items: &[ExportItem]) -> Vec<String> {
    let open = items.iter().map(|item| &item.part).filter(|part| !part.is_solid && part.layers().is_none());
    open.map(|part| format!("{} is an open surface, so its mesh is open too", part.name)).collect()
}
