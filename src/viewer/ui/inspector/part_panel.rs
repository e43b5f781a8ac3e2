//! What a kind of part implements to be editable in the inspector.

use bevy_egui::egui::Ui;

use crate::analysis::SpanRow;
use crate::model::{Part, Units};
use crate::scene::{PartSpec, View};

/// The controls for one kind of part, implemented on its description. Every method has a default that shows nothing.
pub trait PartPanel {
    /// Adds rows to the table "Parameters", between the part's name and the scene's units.
    fn parameter_rows(&mut self, _ui: &mut Ui, _context: &mut PanelContext) {}

    /// Offers a button that turns the part into another kind. Returns the new description when it is clicked.
    fn conversion(&self, _ui: &mut Ui, _part: &Part) -> Option<PartSpec> {
        None
    }

    /// Adds further groups of controls below that table, each under its own heading.
    fn groups(&mut self, _ui: &mut Ui, _context: &mut PanelContext) {}

    /// Whether the description takes some of its values from a file, and should be shown with those written out.
    ///
    /// The written-out description replaces the scene's as soon as the user edits it.
    fn is_shown_expanded(&self) -> bool {
        false
    }
}

/// What a [`PartPanel`] may read and change besides the part's description.
pub struct PanelContext<'a> {
    /// The part as it was last built, which may lag behind the description.
    pub part: &'a Part,
    /// The unit of every length.
    pub units: Units,
    /// A blade's measured sections. It is empty for other parts, and until they have been measured.
    pub span_rows: &'a [SpanRow],
    /// The view, which holds the selection of layers.
    pub view: &'a mut View,
    /// The index of the designed blade's station that is being edited.
    pub selected_station: &'a mut usize,
    /// The index of the cross-section that is being edited, in [`PartSpec::section_shapes_mut`].
    pub selected_section: &'a mut usize,
}
