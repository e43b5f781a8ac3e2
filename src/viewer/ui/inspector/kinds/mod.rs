//! One panel for each kind of part, in a file named like the kind's folder in `parts`.
//!
//! To make a new kind editable, implement `PartPanel` for its description in a new file here, and add its arm to
//! [`panel_of`]. A panel may use the shared `controls`, but no other kind's panel.

mod blade;
mod curve;
mod designed;
mod duct;
mod fitted;
mod laid;
mod layered;
mod mandrel;
mod mesh;
mod net;
mod profile;
mod volute;
mod wound;

use super::part_panel::PartPanel;
use crate::scene::PartSpec;

/// The panel that edits a part's description.
pub fn panel_of(spec: &mut PartSpec) -> &mut dyn PartPanel {
    match spec {
        PartSpec::Blade(spec) => spec,
        PartSpec::Curve(spec) => spec,
        PartSpec::Designed(spec) => spec,
        PartSpec::Duct(spec) => spec,
        PartSpec::FittedBlade(spec) => spec,
        PartSpec::Laid(spec) => spec.as_mut(),
        PartSpec::Layered(spec) => spec,
        PartSpec::Mandrel(spec) => spec,
        PartSpec::Mesh(spec) => spec,
        PartSpec::Net(spec) => spec,
        PartSpec::Profile(spec) => spec,
        PartSpec::Volute(spec) => spec.as_mut(),
        PartSpec::Wound(spec) => spec.as_mut(),
    }
}
