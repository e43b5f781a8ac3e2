//! Points in a plane, which a scene either lists or takes from a file.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Place, Result};
use crate::geometry::{Bounds, Point};
use crate::parts::common::{Tables, finite};
use crate::read::{Content, Contour};

/// Points in a plane. A scene writes either the path of a file or a list of pairs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a file's name in quotes, or a list of pairs such as [(0, 50), (200, 40)]")]
#[non_exhaustive]
pub enum PlanePoints {
    /// The path of a table with two coordinates in each row.
    File(String),
    /// The coordinates themselves, in the scene's units.
    Listed(Vec<(f64, f64)>),
}

impl Default for PlanePoints {
    fn default() -> Self {
        Self::Listed(Vec::new())
    }
}

impl PlanePoints {
    /// The path of the file, if the points come from one.
    pub(crate) fn file_mut(&mut self) -> Option<&mut String> {
        if let Self::File(file) = self { Some(file) } else { None }
    }

    /// The points at z = 0, the indices of those that a file marks as corners, and the place of that file.
    pub(in crate::parts) fn with_corners(&self, tables: &Tables) -> Result<(Vec<Point>, Vec<usize>, Option<Place>)> {
        match self {
            Self::Listed(pairs) => {
                let point =
                    |&(x, y): &(f64, f64)| Ok(Point::new(finite("a coordinate", x)?, finite("a coordinate", y)?, 0.0));
                Ok((pairs.iter().map(point).collect::<Result<_>>()?, Vec::new(), None))
            }
            Self::File(file) => match tables.get(file) {
                Some(Content::Contour(Contour { place, points, corners })) => {
                    Ok((points.clone(), corners.clone(), Some(place.clone())))
                }
                _ => Err(Error::new(format!("{file} holds no contour"), "Give a table of two coordinates.")),
            },
        }
    }

    /// The points without consecutive repeats, and the place of their file. Fails if fewer than `min_count` are left.
    pub(in crate::parts) fn distinct(&self, tables: &Tables, min_count: usize) -> Result<(Vec<Point>, Option<Place>)> {
        let (mut points, _, place) = self.with_corners(tables)?;
        let tolerance = 1e-9 * points.iter().copied().collect::<Bounds>().diagonal();
        points.dedup_by(|a, b| (*a - *b).norm() <= tolerance);
        if points.len() < min_count {
            return Err(Error {
                place,
                ..Error::new(format!("the contour has fewer than {min_count} different points"), "Give more of them.")
            });
        }
        Ok((points, place))
    }
}
