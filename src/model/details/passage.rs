//! How the cross-sections of a duct or a volute follow one another.

/// What the parameter v means on the first face of a duct or a volute. Each v is one cross-section.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Passage {
    /// In a duct, v is the distance along the spine.
    Duct,
    /// In a volute, v is the wrap angle in radians times the base radius, up to a full turn.
    Volute(Wrap),
}

/// How a volute's scroll grows with the wrap angle.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Wrap {
    /// The radius of the circle round which the scroll is wrapped.
    pub base_radius: f64,
    /// The wrap angle up to which the tongue leaves the scroll less area than the area law asks for.
    pub tongue_deg: f64,
    /// Wrap angles, in increasing order.
    pub angles_deg: Vec<f64>,
    /// The cross-sectional area that the area law asks for at each of those angles.
    pub areas: Vec<f64>,
}
