//! What a view colours surfaces by, and the names for that on the command line and in scenes.

use std::fmt;
use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use serde::de::{self, EnumAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::definitions::{FIELDS, curvature, deviation, fairness, fibre_angle, material, plies, tape, thickness};
use super::field::Field;
use crate::model::Part;

/// What the surfaces in a view are coloured by: one of three kinds of shading, or a field.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overlay {
    /// Each part or layer has its plain colour.
    #[default]
    None,
    /// The normal's x, y and z are shown as red, green and blue.
    Normals,
    /// Reflected stripes, which show kinks and waves in a surface.
    Zebra,
    /// The values of a field, by a colour map.
    #[doc(hidden)]
    Field(&'static Field),
}

/// Shorthands for some fields, named as scenes name them. A field needs none to work.
#[allow(non_upper_case_globals)]
impl Overlay {
    /// The Gaussian curvature.
    pub const Gaussian: Self = Self::Field(&curvature::GAUSSIAN);
    /// The mean curvature.
    pub const Mean: Self = Self::Field(&curvature::MEAN);
    /// The maximum principal curvature.
    pub const K1: Self = Self::Field(&curvature::MAX_PRINCIPAL);
    /// The minimum principal curvature.
    pub const K2: Self = Self::Field(&curvature::MIN_PRINCIPAL);
    /// The minimum radius of curvature.
    pub const Radius: Self = Self::Field(&curvature::MIN_RADIUS);
    /// The wall thickness.
    pub const Thickness: Self = Self::Field(&thickness::THICKNESS);
    /// The material of each layer.
    pub const Material: Self = Self::Field(&material::MATERIAL);
    /// The fibre angle.
    pub const Angle: Self = Self::Field(&fibre_angle::FIBRE_ANGLE);
    /// The tendency of wound tape to slip.
    pub const Slippage: Self = Self::Field(&tape::SLIPPAGE);
    /// The height at which wound tape bridges a hollow.
    pub const Bridging: Self = Self::Field(&tape::BRIDGING);
    /// The gaps and overlaps between bands of tape.
    pub const Gaps: Self = Self::Field(&tape::GAPS);
    /// The radius at which tape is steered.
    pub const Steering: Self = Self::Field(&tape::STEERING);
    /// The number of plies through a laminated blade.
    pub const Plies: Self = Self::Field(&plies::PLIES);
    /// The deviation of a scan from the part.
    pub const Deviation: Self = Self::Field(&deviation::DEVIATION);
    /// The rate at which curvature changes.
    pub const Fairness: Self = Self::Field(&fairness::FAIRNESS);
}

impl Overlay {
    /// Every overlay, in the order of the window's menu.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Overlay>> = LazyLock::new(|| {
            let fields = FIELDS.iter().copied().map(Overlay::Field);
            [Overlay::None, Overlay::Normals].into_iter().chain(fields).chain([Overlay::Zebra]).collect()
        });
        &ALL
    }

    /// The overlay that `--overlay` calls `id`, such as `"draft"`.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().iter().copied().find(|overlay| overlay.id() == id)
    }

    /// The value of `--overlay`.
    pub fn id(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Normals => "normals",
            Self::Zebra => "zebra",
            Self::Field(field) => field.id,
        }
    }

    /// The name in the window's menu.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "Plain",
            Self::Normals => "Normals",
            Self::Zebra => "Zebra",
            Self::Field(field) => field.name,
        }
    }

    /// The field that is shown, if any.
    #[doc(hidden)]
    pub fn field(self) -> Option<&'static Field> {
        if let Self::Field(field) = self { Some(field) } else { None }
    }

    /// The field that is shown, if it has numbers as values and so a range and a colour map.
    #[doc(hidden)]
    pub fn scalar_field(self) -> Option<&'static Field> {
        self.field().filter(|field| field.is_scalar())
    }

    /// Whether the overlay shows anything on this part.
    pub fn applies_to(self, part: &Part) -> bool {
        self.field().is_none_or(|field| (field.applies_to)(part))
    }

    /// The name in a scene, which is the id in upper camel case.
    fn scene_name(self) -> String {
        self.id().split(['-', '_']).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
    }
}

impl fmt::Debug for Overlay {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.scene_name())
    }
}

impl ValueEnum for Overlay {
    fn value_variants<'a>() -> &'a [Self] {
        Self::all()
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let help = match self {
            Self::None => "A plain colour for each part or layer",
            Self::Normals => "The normal's x, y and z as red, green and blue",
            Self::Zebra => "Reflected stripes, which show kinks and waves",
            Self::Field(field) => field.help,
        };
        Some(PossibleValue::new(self.id()).help(help))
    }
}

/// The scene names of [`Overlay::all`], in its order. Serde needs them as static strings.
fn scene_names() -> &'static [&'static str] {
    static OWNED: LazyLock<Vec<String>> =
        LazyLock::new(|| Overlay::all().iter().map(|overlay| overlay.scene_name()).collect());
    static BORROWED: LazyLock<Vec<&str>> = LazyLock::new(|| OWNED.iter().map(String::as_str).collect());
    &BORROWED
}

/// A scene stores an overlay as if each were a variant of an enum: `overlay: Mean`.
impl Serialize for Overlay {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match Self::all().iter().position(|overlay| overlay == self) {
            Some(index) => serializer.serialize_unit_variant("Overlay", index as u32, scene_names()[index]),
            None => Err(serde::ser::Error::custom(format!("a scene cannot name the field `{}`", self.id()))),
        }
    }
}

impl<'de> Deserialize<'de> for Overlay {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Overlay", scene_names(), OverlayVisitor)
    }
}

struct OverlayVisitor;

impl<'de> Visitor<'de> for OverlayVisitor {
    type Value = Overlay;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the name of an overlay")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Overlay, A::Error> {
        let (Identifier(name), variant) = access.variant()?;
        let index = scene_names().iter().position(|known| *known == name);
        let index = index.ok_or_else(|| de::Error::unknown_variant(&name, scene_names()))?;
        variant.unit_variant().map(|()| Overlay::all()[index])
    }
}

/// A name without quotes in a scene: a variant, or the key of a struct.
pub(super) struct Identifier(pub String);

impl<'de> Deserialize<'de> for Identifier {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_identifier(IdentifierVisitor)
    }
}

struct IdentifierVisitor;

impl Visitor<'_> for IdentifierVisitor {
    type Value = Identifier;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Identifier, E> {
        Ok(Identifier(name.to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_overlay_has_a_name_of_its_own_in_scenes_and_flags() {
        for (index, &overlay) in Overlay::all().iter().enumerate() {
            assert!(Overlay::all()[..index].iter().all(|other| other.id() != overlay.id()), "{overlay:?}");
            assert_eq!(ron::from_str::<Overlay>(&ron::to_string(&overlay).unwrap()), Ok(overlay));
            assert_eq!(Overlay::from_str(overlay.id(), false), Ok(overlay));
        }
        assert_eq!([Overlay::Mean, Overlay::K1].map(|overlay| ron::to_string(&overlay).unwrap()), ["Mean", "K1"]);
        let misspelt = ron::from_str::<Overlay>("Meen").unwrap_err().code;
        assert!(matches!(misspelt, ron::Error::NoSuchEnumVariant { expected, .. } if expected.contains(&"Mean")));
    }
}
