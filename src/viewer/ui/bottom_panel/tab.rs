//! The bottom panel's tabs, and which of them a part has.

use crate::model::Part;

/// One tab of the bottom panel. [`label_and_hint`](Self::label_and_hint) says what each shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Curve,
    Passage,
    Histogram,
    ProfileFit,
    Section,
    Span,
    Seams,
    Outliers,
    Thickness,
    LayerTable,
    TapeTable,
    Findings,
}

/// What decides which tabs are offered.
pub struct TabConditions<'a> {
    /// The selected part, once it has been built.
    pub part: Option<&'a Part>,
    /// Whether the part, or its selected section, is a curve that can be edited.
    pub has_editable_curve: bool,
    /// Whether the part's layers have been meshed.
    pub has_layer_mesh: bool,
    /// Whether the part has been measured, and has seams between its faces.
    pub has_seams: bool,
    /// Whether the view is cut by a plane or a cylinder, so that there is a section to draw.
    pub is_cut: bool,
}

impl Tab {
    /// Every tab, from left to right.
    pub const ALL: [Self; 12] = [
        Self::Curve,
        Self::Passage,
        Self::Histogram,
        Self::ProfileFit,
        Self::Section,
        Self::Span,
        Self::Seams,
        Self::Outliers,
        Self::Thickness,
        Self::LayerTable,
        Self::TapeTable,
        Self::Findings,
    ];

    /// The tab's label and its tooltip.
    pub fn label_and_hint(self) -> (&'static str, &'static str) {
        match self {
            Self::Curve => ("Curve", "Edits the points of the curve"),
            Self::Passage => ("Area", "The section area along the flow passage"),
            Self::Histogram => ("Histogram", "The distribution of the scan's deviations"),
            Self::ProfileFit => ("Fit", "The fitted curves, their control points and their residuals"),
            Self::Section => ("Section", "The cut, drawn flat"),
            Self::Span => ("Along the span", "Chord, thickness and twist from root to tip"),
            Self::Seams => ("Seams", "The gap and the angle where faces meet"),
            Self::Outliers => ("Outliers", "The points that the fit left out"),
            Self::Thickness => ("Thickness", "The layers, stacked along the axis"),
            Self::LayerTable => ("Layer table", "Each layer's angle, thickness, volume and mass"),
            Self::TapeTable => ("Tape", "Each layer's circuits, length of tape, gaps and slippage"),
            Self::Findings => ("Findings", "What was assumed or repaired, and defects"),
        }
    }

    /// Whether the tab is an editor, which needs a taller panel than a chart does.
    pub fn is_editor(self) -> bool {
        matches!(self, Self::ProfileFit | Self::Curve)
    }
}

impl TabConditions<'_> {
    /// Whether a tab has anything to show.
    pub fn offers(&self, tab: Tab) -> bool {
        let part_is = |test: fn(&Part) -> bool| self.part.is_some_and(test);
        match tab {
            Tab::Section | Tab::Findings => true,
            Tab::Curve => self.has_editable_curve,
            Tab::Passage => part_is(|part| part.details.passage().is_some()),
            Tab::Histogram => part_is(|part| part.comparison().is_some()),
            Tab::ProfileFit => part_is(|part| part.details.profile().is_some()),
            Tab::Span => part_is(|part| part.blade().is_some() && !has_one_section(part)),
            Tab::Seams => self.has_seams,
            Tab::Outliers => part_is(|part| part.details.blade_fit().is_some_and(|fit| !fit.outliers.is_empty())),
            Tab::Thickness => self.has_layer_mesh && part_is(|part| part.laminate().is_none()),
            Tab::LayerTable => self.has_layer_mesh,
            Tab::TapeTable => self.has_layer_mesh && part_is(|part| part.layers().is_some_and(|body| body.has_tape())),
        }
    }

    /// The tab that should open by itself, because it is what the user most likely came for.
    pub fn suggested(&self) -> Option<Tab> {
        let wants_section = self.is_cut || self.part.is_some_and(has_one_section);
        let by_priority = [Tab::ProfileFit, Tab::Curve, Tab::Section, Tab::Histogram];
        by_priority.into_iter().find(|&tab| if tab == Tab::Section { wants_section } else { self.offers(tab) })
    }
}

/// Whether the part was made from a single section, such as an airfoil.
fn has_one_section(part: &Part) -> bool {
    part.sections.as_ref().is_some_and(|stack| stack.given.len() == 1)
}
