//! The panel of a plane curve through a few points. It has no rows, since the curve editor edits the curve.

use crate::parts::curve::CurveSpec;
use crate::viewer::ui::inspector::part_panel::PartPanel;

impl PartPanel for CurveSpec {}
