//! The fields themselves, one file for each or for a close family, and the list of them all.
//!
//! To add a field, write its file and name it here twice: as a module, and in [`FIELDS`].

pub(super) mod curvature;
pub(super) mod deviation;
mod draft;
pub(super) mod fairness;
pub(super) mod fibre_angle;
pub(super) mod material;
pub(super) mod plies;
pub(super) mod tape;
pub(super) mod thickness;

/// Every field, in the order of the window's menu and of the arrays in a VTU file.
pub static FIELDS: &[&super::field::Field] = &[
    &curvature::GAUSSIAN,
    &curvature::MEAN,
    &curvature::MAX_PRINCIPAL,
    &curvature::MIN_PRINCIPAL,
    &curvature::MIN_RADIUS,
    &thickness::THICKNESS,
    &material::MATERIAL,
    &fibre_angle::FIBRE_ANGLE,
    &tape::SLIPPAGE,
    &tape::BRIDGING,
    &tape::GAPS,
    &tape::STEERING,
    &plies::PLIES,
    &deviation::DEVIATION,
    &fairness::FAIRNESS,
    &draft::DRAFT,
];
