//! The panel of a triangle mesh. It has no rows, since a mesh is shown just as its file holds it.

use crate::parts::mesh::MeshSpec;
use crate::viewer::ui::inspector::part_panel::PartPanel;

impl PartPanel for MeshSpec {}
