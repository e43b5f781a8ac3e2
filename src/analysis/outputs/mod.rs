//! The table and the curves that stand for a part in a file.
//!
//! They depend on the kind of part. They are chosen here so that the writers need not know the kinds. This folder uses
//! `model` and the measurements beside it.

mod by_kind;
pub mod profile_points;

pub use by_kind::{DefiningCurves, defining_curves, plane_curve, table_csv};
