//! The deviation of a scan from the part that it was compared with.

use crate::analysis::fields::field::{Domain, Field, FieldKind, FieldUnit, Unavailable};

/// The distance from the part to its scan: positive for excess material, and absent where nothing was scanned.
pub static DEVIATION: Field = Field {
    help: "Deviation of the scan: positive for excess material",
    unit: FieldUnit::Length(1),
    kind: FieldKind::Deviation { tolerance: |part| Some(part.comparison()?.summary.tolerance) },
    domain: Domain::Surface,
    applies_to: |part| part.comparison().is_some(),
    unavailable: Some(Unavailable::OnAllParts(
        "there is no scan to show the deviation of; --scan or a scene's `scan` gives it",
    )),
    ..Field::new("deviation", "Deviation", |at, _| at.surface?.prober.part().comparison()?.map.at(&at.shape))
};
