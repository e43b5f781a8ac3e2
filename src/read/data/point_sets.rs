//! Scattered points measured on a blade, sorted into sets by the side or boundary that they lie on.

use std::collections::BTreeMap;
use std::fmt;

use crate::error::Place;
use crate::geometry::Point;

/// The measured points of one blade.
#[derive(Debug, Clone, PartialEq)]
pub struct PointSets {
    /// The file that the points come from.
    pub place: Place,
    /// The points of each set that the file has, in the file's order.
    pub sets: BTreeMap<PointSetKind, Vec<MeasuredPoint>>,
}

impl PointSets {
    /// The points of one set. It is empty if the file lacks that set.
    pub fn points(&self, set: PointSetKind) -> &[MeasuredPoint] {
        self.sets.get(&set).map_or(&[], Vec::as_slice)
    }
}

/// A point, with the line of the file that holds it, by which an outlier is reported.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeasuredPoint {
    pub point: Point,
    /// The line's number, counted from 1.
    pub line: usize,
}

/// One of the two sides of a blade.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Suction,
    Pressure,
}

impl Side {
    /// Both sides, in the order of their indices.
    pub const ALL: [Self; 2] = [Self::Suction, Self::Pressure];
}

/// One of the four edges that bound a side of a blade.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Boundary {
    Inlet,
    Outlet,
    Hub,
    Shroud,
}

impl Boundary {
    /// All four boundaries, in the order of their indices.
    pub const ALL: [Self; 4] = [Self::Inlet, Self::Outlet, Self::Hub, Self::Shroud];
}

/// Where on the blade a set of points lies. It displays as the name that a table uses, such as `suction_hub`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PointSetKind {
    /// The points lie along the leading edge, between the two sides.
    LeadingEdge,
    /// The points lie anywhere on a side.
    Interior(Side),
    /// The points lie along one boundary of a side.
    OnBoundary(Side, Boundary),
}

impl PointSetKind {
    /// All eleven sets.
    pub fn all() -> impl Iterator<Item = Self> {
        let sets_of_side = |side| {
            Boundary::ALL.map(|boundary| Self::OnBoundary(side, boundary)).into_iter().chain([Self::Interior(side)])
        };
        [Self::LeadingEdge].into_iter().chain(Side::ALL.into_iter().flat_map(sets_of_side))
    }
}

impl fmt::Display for PointSetKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::LeadingEdge => f.write_str("leading_edge"),
            Self::Interior(side) => f.write_str(["suction", "pressure"][side as usize]),
            Self::OnBoundary(side, boundary) => {
                write!(f, "{}_{}", Self::Interior(side), ["inlet", "outlet", "hub", "shroud"][boundary as usize])
            }
        }
    }
}
