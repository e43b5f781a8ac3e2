//! How the sections of a duct or a volute lie on its first face, along v.

#[derive(Debug, Clone, PartialEq)]
pub enum Passage {
    /// v is the distance along the spine.
    Duct,
    Volute(Wrap),
}

/// Up to 360°, v is the wrap angle in radians times the base radius.
#[derive(Debug, Clone, PartialEq)]
pub struct Wrap {
    pub base_radius: f64,
    /// Up to this angle the tongue leaves the scroll less room than its law asks for.
    pub tongue_deg: f64,
    /// Rising angles, and the area that the law asks for at each.
    pub angles_deg: Vec<f64>,
    pub areas: Vec<f64>,
}
