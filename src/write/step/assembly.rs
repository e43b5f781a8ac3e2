//! STEP (ISO 10303-21, AP214): an assembly of named and coloured products, with exact B-spline faces.

use nalgebra::Rotation3;

use super::brep::Solid;
use super::entities::{Entities, Id, list, real, text};
use crate::geometry::{Curve, Point, Vector};
use crate::model::Units;

/// A product of the file.
#[derive(Debug, Clone)]
pub enum Product {
    Bodies(Solid),
    Curves {
        name: String,
        curves: Vec<Curve>,
    },
    /// Each member stands at each of its turns.
    Assembly {
        name: String,
        members: Vec<(Product, Vec<Rotation3<f64>>)>,
    },
}

/// `tolerance` is the distance within which points are one.
pub fn encode(root: &Product, units: Units, tolerance: f64) -> String {
    let mut file = Writer::new(units, tolerance);
    file.product(root);
    if !file.styles.is_empty() {
        file.out.add(format!(
            "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{},{})",
            list(&file.styles),
            file.space
        ));
    }
    let header = format!(
        "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME({},'',(''),(''),'Loftwind {}','Loftwind','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));",
        text(root.name()),
        env!("CARGO_PKG_VERSION")
    );
    format!("ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n", file.out.into_text())
}

impl Product {
    fn name(&self) -> &str {
        let (Self::Bodies(Solid { name, .. }) | Self::Curves { name, .. } | Self::Assembly { name, .. }) = self;
        name
    }
}

struct Writer {
    out: Entities,
    /// The contexts of products, of their definitions, and of their shapes.
    discipline: Id,
    display: Id,
    space: Id,
    origin: Id,
    styles: Vec<Id>,
}

/// A product's definition, and the representation of its shape.
type Written = (Id, Id);

impl Writer {
    fn new(units: Units, tolerance: f64) -> Self {
        let mut out = Entities::default();
        let application = out.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        out.add(format!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
        ));
        let metric = |prefix: &str| format!("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.))");
        let length = match units {
            Units::Millimetre => out.add(metric(".MILLI.")),
            Units::Centimetre => out.add(metric(".CENTI.")),
            Units::Metre => out.add(metric("$")),
            Units::Inch | Units::Foot => {
                let (millimetre, exponents) =
                    (out.add(metric(".MILLI.")), out.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"));
                let measure = out.add(format!(
                    "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimetre})",
                    real(1e3 * units.in_metres())
                ));
                let name = if units == Units::Inch { "INCH" } else { "FOOT" };
                out.add(format!("(CONVERSION_BASED_UNIT('{name}',{measure})LENGTH_UNIT()NAMED_UNIT({exponents}))"))
            }
        };
        let angles = [
            "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))",
            "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())",
        ]
        .map(|unit| out.add(unit));
        let uncertainty = out.add(format!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length},'distance_accuracy_value','')",
            real(tolerance)
        ));
        let space = out.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))GLOBAL_UNIT_ASSIGNED_CONTEXT({})REPRESENTATION_CONTEXT('',''))",
            list(&[length, angles[0], angles[1]])
        ));
        Self {
            discipline: out.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')")),
            display: out.add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")),
            origin: out.placement(Point::origin(), Vector::z(), Vector::x()),
            space,
            out,
            styles: Vec::new(),
        }
    }

    fn product(&mut self, product: &Product) -> Written {
        match product {
            Product::Bodies(item) => {
                let is_solid = item.shells.iter().all(|shell| shell.is_closed);
                let bodies: Vec<Id> =
                    item.shells.iter().map(|shell| self.out.body(&item.name, shell, is_solid)).collect();
                let style = self.out.style(item.colour);
                self.styles
                    .extend(bodies.iter().map(|body| self.out.add(format!("STYLED_ITEM('color',({style}),{body})"))));
                self.defined(
                    &item.name,
                    if is_solid {
                        "ADVANCED_BREP_SHAPE_REPRESENTATION"
                    } else {
                        "MANIFOLD_SURFACE_SHAPE_REPRESENTATION"
                    },
                    &bodies,
                )
            }
            Product::Curves { name, curves } => {
                let curves: Vec<Id> = curves.iter().map(|curve| self.out.curve(curve)).collect();
                let set = self.out.add(format!("GEOMETRIC_CURVE_SET('',{})", list(&curves)));
                self.defined(name, "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", &[set])
            }
            Product::Assembly { name, members } => {
                let mut placed: Vec<(&str, Written, Id)> = Vec::new();
                for (member, turns) in members {
                    let written = self.product(member);
                    placed.extend(turns.iter().map(|turn| {
                        (
                            member.name(),
                            written,
                            self.out.placement(Point::origin(), turn * Vector::z(), turn * Vector::x()),
                        )
                    }));
                }
                let whole = self.defined(
                    name,
                    "SHAPE_REPRESENTATION",
                    &placed.iter().map(|(.., place)| *place).collect::<Vec<_>>(),
                );
                placed.into_iter().for_each(|(name, member, place)| self.occurrence(name, whole, member, place));
                whole
            }
        }
    }

    fn defined(&mut self, name: &str, kind: &str, items: &[Id]) -> Written {
        let (out, name) = (&mut self.out, text(name));
        let product = out.add(format!("PRODUCT({name},{name},'',({}))", self.discipline));
        out.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = out.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let definition = out.add(format!("PRODUCT_DEFINITION('design','',{formation},{})", self.display));
        let shape = out.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        let representation =
            out.add(format!("{kind}({name},{},{})", list(&[&[self.origin], items].concat()), self.space));
        out.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"));
        (definition, representation)
    }

    fn occurrence(&mut self, name: &str, whole: Written, member: Written, place: Id) {
        let out = &mut self.out;
        let usage = out.add(format!(
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{},'',{},{},$)",
            place.0,
            text(name),
            whole.0,
            member.0
        ));
        let shape = out.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
        let motion = out.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{},{place})", self.origin));
        let relation = out.add(format!(
            "(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({motion})SHAPE_REPRESENTATION_RELATIONSHIP())",
            member.1, whole.1
        ));
        out.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{shape})"));
    }
}
