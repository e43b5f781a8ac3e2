//! Plans the path of one wound layer on a body of revolution.
//!
//! A *pass* runs from the *turning circle* at one end to that at the other. A *circuit* is a pass there and back, with
//! any *dwell* on the circles, and the *pattern* says how the circuits fill the surface. With α the angle to the
//! meridian and r the radius, a geodesic keeps *Clairaut's constant* c = r sin α. Of the two ends, 0 is the near one
//! and 1 the far one.
//!
//! `context` holds what a layer is planned on: its `meridian` and its `end_build_up`. A `hoop`, `polar` or `helical`
//! layer becomes a `plan` made of `path`s. The pass of a helical layer (`helical_pass`) has a `turnaround` at each end,
//! and must close in a `pattern`. `transition` leads from one layer to the next. Of the wound part these use only its
//! `spec`.

mod context;
mod end_build_up;
#[cfg(test)]
pub(super) mod fixtures;
mod helical;
mod helical_pass;
mod hoop;
mod meridian;
mod path;
mod pattern;
mod plan;
mod polar;
mod transition;
mod turnaround;

pub use context::LayerContext;
pub use end_build_up::EndBuildUp;
pub use hoop::MAX_HOOP_SLOPE;
pub use meridian::Meridian;
pub use path::Path;
pub use pattern::pattern_numbers;
pub use plan::{LayerPlan, MAX_CIRCUITS};
pub use transition::transition_path;

use super::spec::Winding;
use crate::error::Result;

/// Plans a layer of any kind. Fails if its settings are out of range, or if the tape cannot turn round.
pub fn plan_layer(context: &LayerContext, winding: &Winding) -> Result<LayerPlan> {
    match winding {
        Winding::Hoop(spec) => hoop::plan(context, spec),
        Winding::Helical(spec) => helical::plan(context, spec),
        Winding::Polar(spec) => polar::plan(context, spec),
    }
}
