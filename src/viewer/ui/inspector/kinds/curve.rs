//! The panel of a densified curve. It has no rows, since the curve editor in the bottom panel edits the curve.

use crate::parts::curve::CurveSpec;
use crate::viewer::ui::inspector::part_panel::PartPanel;

impl PartPanel for CurveSpec {}
