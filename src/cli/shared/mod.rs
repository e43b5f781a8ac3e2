//! What several commands share: their input, groups of flags, parsers and printing. It uses no command.

mod console;
mod input;
mod layer_choice;
mod overlay_flags;
mod parsers;
mod renderer;
mod scan_flags;
mod view_flags;

pub use console::{print, print_finding, print_json, print_notes, warn};
pub use input::{Input, Loaded};
pub use layer_choice::LayerChoice;
pub use overlay_flags::OverlayFlags;
pub use parsers::{ending_in, finite, positive};
#[cfg(not(feature = "viewer"))]
pub use renderer::no_viewer;
pub use renderer::{renderer, while_driver_loads};
pub use scan_flags::{ScanFlags, no_scan};
pub use view_flags::ViewFlags;
