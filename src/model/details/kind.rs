//! The kinds of part, each with the data that only it has.

use std::sync::Arc;

use super::fitting::BladeFit;
use super::passage::Passage;
use super::profile::Profile;
use crate::geometry::densify::Polyline;

/// The kind of a part, with the data that only this kind has.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Details {
    /// A blade lofted through sections, whether they were read from a file or designed from a base profile.
    Blade,
    /// A blade fitted to noisy points, with the noise and the outliers that the fit found.
    FittedBlade(Arc<BladeFit>),
    /// A straight wing whose section is a profile fitted with Bezier curves.
    Profile(Arc<Profile>),
    /// Surfaces through rectangular nets of points.
    Net,
    /// A triangle mesh that was opened alone.
    Mesh,
    /// A densified plane curve, shown as a low wall.
    Curve(Arc<Polyline>),
    /// A duct or a volute.
    Passage(Passage),
    /// A mandrel with nothing on it.
    Mandrel,
    /// Layers of given thickness on a mandrel, or between given interfaces.
    Layered,
    /// Layers of tape, filament-wound on a mandrel.
    Wound,
    /// Plies of tape, laid in courses on a mandrel or an open surface.
    Laid,
}

impl Details {
    /// The kind as `loftwind info --json` names it.
    pub fn kind_name(&self) -> &'static str {
        match self {
            Self::Blade => "blade",
            Self::FittedBlade(_) => "fitted_blade",
            Self::Profile(_) => "profile",
            Self::Net => "net",
            Self::Mesh => "mesh",
            Self::Curve(_) => "curve",
            Self::Passage(Passage::Duct) => "duct",
            Self::Passage(Passage::Volute(_)) => "volute",
            Self::Mandrel => "mandrel",
            Self::Layered => "layered",
            Self::Wound => "wound",
            Self::Laid => "laid",
        }
    }

    /// Whether closed faces of this kind have material inside, rather than a tool or a flow passage.
    pub(crate) fn faces_bound_material(&self) -> bool {
        matches!(self, Self::Blade | Self::FittedBlade(_) | Self::Profile(_) | Self::Net)
    }

    /// The result of the fit, for a blade fitted to noisy points.
    pub fn blade_fit(&self) -> Option<&BladeFit> {
        if let Self::FittedBlade(fit) = self { Some(fit) } else { None }
    }

    /// The Bezier curves and their residuals, for a fitted profile.
    pub fn profile(&self) -> Option<&Profile> {
        if let Self::Profile(profile) = self { Some(profile) } else { None }
    }

    /// The dense points, for a densified curve.
    pub fn curve(&self) -> Option<&Polyline> {
        if let Self::Curve(curve) = self { Some(curve) } else { None }
    }

    /// How the sections follow one another, for a duct or a volute.
    pub fn passage(&self) -> Option<&Passage> {
        if let Self::Passage(passage) = self { Some(passage) } else { None }
    }
}
