//! The description of a field: its names, its unit, where it has values, and how it is sampled and drawn.

use super::parameters::{Arguments, Parameter};
use super::sample::Sample;
use crate::model::{Layer, Part, Units};

/// A quantity that varies over a part, and that the part can be coloured by.
///
/// Define one as a `static` that starts from [`Field::new`], and sample it with a [`Sampler`](super::Sampler).
#[derive(Debug)]
#[non_exhaustive]
pub struct Field {
    /// The value of `--overlay` and the name of the VTU array, in lower case. A scene writes it capitalised.
    pub id: &'static str,
    /// The name in menus, legends and the status line.
    pub name: &'static str,
    /// What the field shows, in one line for `--help`.
    pub help: &'static str,
    /// The unit of its values.
    pub unit: FieldUnit,
    /// How its values are distributed, which sets the default range and colour map.
    pub kind: FieldKind,
    /// What its values are computed from, which decides on which surfaces it has any.
    pub domain: Domain,
    /// How its values are interpolated between the vertices of a mesh.
    pub blend: Blend,
    /// The settings that the user may give, such as a direction. Each becomes a flag, a scene key and a control.
    pub parameters: &'static [&'static Parameter],
    /// Whether a part has this field. The window offers a field only if some part has it.
    pub applies_to: fn(&Part) -> bool,
    /// The warning for a figure that asks for this field on parts that lack it.
    pub unavailable: Option<Unavailable>,
    /// How whole layers are coloured when none of them has values of this field.
    pub categories: Option<Categories>,
    /// The value at one point, or `None` where there is none.
    pub value: fn(&Sample, &Arguments) -> Option<f64>,
    /// The value for a cell of a VTU file, if a solver needs another than the one that is drawn.
    pub cell_value: Option<fn(&Sample) -> Option<f64>>,
}

impl Field {
    /// A pure, positive number that every part has, and that is computed from the local shape of its surface.
    pub const fn new(id: &'static str, name: &'static str, value: fn(&Sample, &Arguments) -> Option<f64>) -> Self {
        Self {
            id,
            name,
            help: name,
            unit: FieldUnit::None,
            kind: FieldKind::Positive,
            domain: Domain::Shape,
            blend: Blend::Linear,
            parameters: &[],
            applies_to: |_| true,
            unavailable: None,
            categories: None,
            value,
            cell_value: None,
        }
    }

    /// The symbol of the field's unit in a model with these units of length, such as "mm⁻¹". Empty for a pure number.
    pub fn unit(&self, units: Units) -> String {
        match self.unit {
            FieldUnit::None => String::new(),
            FieldUnit::Degrees => "°".to_owned(),
            FieldUnit::Length(1) => units.to_string(),
            FieldUnit::Length(power) => format!("{units}{}", superscript(power)),
        }
    }

    /// Whether the field has numbers as values, and not only categories.
    pub fn is_scalar(&self) -> bool {
        !matches!(self.kind, FieldKind::Category)
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Field {}

/// The unit of a field's values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldUnit {
    /// A pure number.
    None,
    /// An angle in degrees.
    Degrees,
    /// The model's unit of length to this power: 1 for a thickness, -1 for a curvature.
    Length(i32),
}

/// How a field's values are distributed, which sets its default range and colour map.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum FieldKind {
    /// Values of either sign. The range is centred on zero, and leaves out the peaks at sharp edges.
    Signed,
    /// Values from zero up. The range leaves out the few largest.
    Positive,
    /// A length that may span decades, such as a radius. It is then drawn on a logarithmic scale.
    Magnitude,
    /// A rate of change that spans decades and is zero where all is well. It is drawn on a logarithmic scale.
    Rate,
    /// A fault that is zero nearly everywhere. The range reaches its largest value.
    Fault,
    /// A whole number from zero up.
    Count,
    /// Values between fixed bounds, such as an angle. Those bounds are the range.
    Bounded {
        /// The lowest possible value.
        min: f64,
        /// The highest possible value.
        max: f64,
    },
    /// An error of either sign. The range is centred on zero, and includes the peaks and the tolerance.
    Deviation {
        /// The error that is allowed on a part.
        tolerance: fn(&Part) -> Option<f64>,
    },
    /// A positive value that is harmless up to a limit. The limit lies in the middle of the range, and is marked.
    Limited {
        /// What the legend calls the limit, such as "friction".
        name: &'static str,
        /// The limit of one layer. The legend takes the lowest among the layers in sight.
        limit: fn(&Layer) -> Option<f64>,
    },
    /// No numbers, but only the field's [`categories`](Field::categories).
    Category,
}

impl FieldKind {
    /// Whether the middle of the range has a meaning, so that a diverging colour map suits the field.
    pub fn is_diverging(self) -> bool {
        match self {
            Self::Signed | Self::Deviation { .. } | Self::Limited { .. } => true,
            Self::Bounded { min, max } => min == -max,
            _ => false,
        }
    }

    /// Whether a range that spans a decade or more is drawn on a logarithmic scale.
    pub fn spans_decades(self) -> bool {
        matches!(self, Self::Magnitude | Self::Rate)
    }
}

/// What a field's values are computed from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// The local [`shape`](Sample::shape) alone. It is quick, and exists on faces, triangle meshes and layers.
    Shape,
    /// A [`surface`](Sample::surface) and its part. It may be slow, and exists on faces and triangle meshes.
    Surface,
    /// The data of one [`layer`](Sample::layer). It is quick, and exists on layers.
    Layer,
    /// As `Surface`, but it exists on layers too, where it is the distance through those that are shown.
    Wall,
}

impl Domain {
    /// Whether a field of this domain can have values on faces and triangle meshes.
    pub fn covers_faces(self) -> bool {
        self != Self::Layer
    }

    /// Whether a field of this domain can have values on layers.
    pub fn covers_layers(self) -> bool {
        self != Self::Surface
    }

    /// Whether sampling the faces of a part may take much longer than drawing them.
    pub fn is_slow_on_faces(self) -> bool {
        matches!(self, Self::Surface | Self::Wall)
    }
}

/// How a field's values are interpolated between the vertices of a mesh.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Blend {
    /// The value itself is interpolated.
    Linear,
    /// The reciprocal is interpolated. This suits a radius, which is infinite where its curvature passes zero.
    Reciprocal,
    /// The value is interpolated and then rounded, so that the colour changes along smooth outlines.
    Stepped {
        /// Values are rounded to multiples of this.
        step: f64,
        /// The highest value on a part, to which rounded values are clamped.
        max: fn(&Part) -> f64,
    },
}

/// When to warn that parts lack a field, and in which words.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unavailable {
    /// The warning is given if no part has the field.
    OnAllParts(&'static str),
    /// The warning is given if any part, as it is drawn, lacks the field.
    OnAnyPart(&'static str),
}

/// A way to sort layers into groups, each of which gets one colour and one entry in the legend.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Categories {
    /// The category of a layer, if it has one.
    pub of: fn(&Layer) -> Option<Category>,
    /// The legend's entry for layers that have none.
    pub missing_label: &'static str,
}

/// A group of layers that share a colour.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Category {
    /// The entry in the legend.
    pub label: String,
    /// The key by which categories are sorted, if they have an order. Their colours then run from blue to red.
    pub sort_key: Option<[f64; 2]>,
}

/// A whole number in raised digits, for an exponent.
pub(crate) fn superscript(number: i32) -> String {
    let raised =
        |letter: char| letter.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    number.to_string().chars().map(raised).collect()
}
