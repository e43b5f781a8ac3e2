//! What a writer is given, and what it gives back.

use std::sync::Arc;

use crate::error::Error;
use crate::mesh::ExportScope;
use crate::model::{Controller, Part};
use crate::scene::View;

/// A part, with what of it is written and the greatest distance between its mesh and its surface.
#[derive(Debug, Clone)]
pub struct ExportItem {
    pub part: Arc<Part>,
    /// Its place among the model's parts, from 0, which gives it its colour.
    pub index: usize,
    pub scope: ExportScope,
    pub tolerance: f64,
}

#[derive(Debug, Clone, Default)]
pub struct ExportOptions {
    /// These two overrule a wound part's machine.
    pub controller: Option<Controller>,
    pub axes: Option<u8>,
    /// Its overlay colours a glTF file.
    pub view: View,
}

#[derive(Debug, Clone)]
pub struct Encoded {
    pub bytes: Vec<u8>,
    pub notes: Vec<String>,
}

impl ExportItem {
    pub(super) fn has(&self, number: usize) -> bool {
        self.scope.has(number)
    }
}

pub(crate) fn no_material() -> Error {
    Error::new("the chosen parts and layers hold no material", "Choose others.")
}

pub(crate) fn open_notes(items: &[ExportItem]) -> Vec<String> {
    let open = items.iter().map(|item| &item.part).filter(|part| !part.is_solid && part.layers().is_none());
    open.map(|part| format!("{} is an open surface, so its mesh is open too", part.name)).collect()
}
