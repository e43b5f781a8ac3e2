//! The example scenes, which are compiled into the program from `assets/examples`.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::read::EXAMPLE_PREFIX;
use crate::text::nearest_word;

/// A built-in scene.
#[derive(Debug, Clone, Copy)]
pub struct Example {
    /// The name that follows `example:` on the command line.
    pub name: &'static str,
    /// The name in the window's gallery.
    pub title: &'static str,
    /// One line that says what the example shows.
    pub summary: &'static str,
}

/// The examples of the gallery, in its order.
pub const EXAMPLES: [Example; 26] = [
    Example {
        name: "compressor-blade",
        title: "Compressor blade",
        summary: "Nine sections from a drawing, edges rounded to 0.26 mm",
    },
    Example {
        name: "compressor-blade-21",
        title: "On 21 sections",
        summary: "The same blade, with computed sections and its curvature",
    },
    Example { name: "turbine-row", title: "Turbine row", summary: "Thick cambered blades between hub and shroud" },
    Example { name: "impeller", title: "Impeller", summary: "Main blades and splitters on stream surfaces" },
    Example { name: "wing", title: "Airfoil", summary: "One section of x, y points, with its curvature comb" },
    Example {
        name: "profile-fit",
        title: "Profile fit",
        summary: "One cubic Bezier between the edge circles, from measured points",
    },
    Example {
        name: "designed-row",
        title: "Designed row",
        summary: "A compressor rotor from a C4 profile and three stations",
    },
    Example {
        name: "laminated-fan",
        title: "Laminated fan blade",
        summary: "Plies from both faces to the mid-surface, half peeled",
    },
    Example {
        name: "runner-blade",
        title: "Blade from noisy points",
        summary: "A Francis runner's blade, with zebra stripes",
    },
    Example { name: "runner", title: "Its wheel", summary: "Thirteen of those blades on their crown" },
    Example {
        name: "runner-scan",
        title: "Scan against the model",
        summary: "The same blade after service, aligned and mapped",
    },
    Example { name: "contour", title: "Densified contour", summary: "A cam from ten points, in the curve editor" },
    Example { name: "duct", title: "Duct", summary: "From a circle to a square, round a bend" },
    Example { name: "volute", title: "Volute", summary: "A turbocharger's scroll, with its slot and outlet pipe" },
    Example { name: "torus", title: "Net of points", summary: "A Plot3D torus, coloured by Gaussian curvature" },
    Example { name: "vessel", title: "Pressure vessel", summary: "A body of revolution with six layers, cut open" },
    Example { name: "vessel-layers", title: "Its layers", summary: "The same vessel, as a stepped cutaway" },
    Example { name: "nozzle", title: "Nozzle", summary: "Three layers from section points of their interfaces" },
    Example {
        name: "spar",
        title: "Rectangular spar",
        summary: "Five layers on a rectangular mandrel with round ends",
    },
    Example { name: "spar-layers", title: "Its layers", summary: "The same spar, exploded" },
    Example { name: "elbow", title: "Bent mandrel", summary: "From a circle to a rectangle along a curved axis" },
    Example {
        name: "wound-vessel",
        title: "Wound vessel",
        summary: "Helical and hoop layers of tape, joining unequal openings",
    },
    Example {
        name: "wound-spar",
        title: "Wound spar",
        summary: "Tape on a rectangular mandrel, turning on its round ends",
    },
    Example {
        name: "wound-tube",
        title: "Winding a tube",
        summary: "Part of the way through its first layer, with the feed eye",
    },
    Example {
        name: "slip-and-bridge",
        title: "Slip and bridging",
        summary: "A lay-up that cannot be made, coloured by slippage",
    },
    Example { name: "laid-panel", title: "Laid panel", summary: "Four plies of tape courses on an open surface" },
];

/// Plain parts to start a design from, which the window offers under New.
pub const STARTERS: [Example; 8] = [
    Example { name: "new-blade", title: "Designed blade", summary: "From a base profile and a few stations" },
    Example { name: "new-mandrel", title: "Mandrel", summary: "A tube, a cone, a vessel, or sections along an axis" },
    Example { name: "new-layered", title: "Layered body", summary: "Layers of given thickness on a mandrel" },
    Example { name: "new-wound", title: "Wound part", summary: "Tape wound on a mandrel" },
    Example { name: "new-laid", title: "Laid part", summary: "Courses of tape laid on a mandrel" },
    Example { name: "new-curve", title: "Plane curve", summary: "A fair curve through a few points" },
    Example { name: "new-duct", title: "Duct", summary: "Sections along a straight or bent spine" },
    Example { name: "new-volute", title: "Volute", summary: "A scroll that grows by a law, with its outlet pipe" },
];

impl Example {
    /// The path that opens the example, such as `example:torus`.
    pub fn argument(&self) -> PathBuf {
        format!("{EXAMPLE_PREFIX}{}", self.name).into()
    }
}

/// The path of an example's scene among the embedded files. An unknown name gives an error with a suggestion.
pub(super) fn path(name: &str) -> Result<PathBuf> {
    let names: Vec<&str> = EXAMPLES.iter().chain(&STARTERS).map(|example| example.name).collect();
    if names.contains(&name) {
        return Ok(format!("{EXAMPLE_PREFIX}/{name}.ron").into());
    }
    let remedy = nearest_word(name, names.iter().copied()).map_or_else(
        || format!("Choose one of {}.", names.join(", ")),
        |near| format!("Did you mean {EXAMPLE_PREFIX}{near}?"),
    );
    Err(Error::new(format!("there is no example \"{name}\""), remedy))
}
