//! A blade that is designed from a base profile and its values at stations along the span.
//!
//! The machine's axis is x, and the span is z. The `base` profile's `thickness` is scaled to each `station`, and laid
//! normal to its `camber` line. The sections are then staggered and stacked (`stack`), and lofted like those of any
//! blade. Of the other kinds this uses `profile`, `blade` and `laminate`.

mod base;
mod builder;
mod camber;
mod spec;
mod stack;
mod station;
mod thickness;

pub use spec::{BaseSpec, BladeStation, CamberSpec, DesignedSpec, Seating, Stacking};
