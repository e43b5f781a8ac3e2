//! The product structure of a STEP file: its header, its units, and an assembly of named and coloured products.

use nalgebra::Rotation3;

use super::brep::Solid;
use super::entities::{Entities, Id, list, real, text};
use crate::geometry::{Curve, Point, Vector};
use crate::model::Units;

/// A named thing in a STEP file, as a CAD system lists it in its tree.
#[derive(Debug, Clone)]
pub enum Product {
    /// A part, a layer or a mandrel.
    Solid(Solid),
    /// A set of curves.
    Curves { name: String, curves: Vec<Curve> },
    /// Other products, each placed one or more times.
    Assembly { name: String, members: Vec<Member> },
}

/// A product within an assembly. It is stored once, and placed at each of the rotations.
#[derive(Debug, Clone)]
pub struct Member {
    pub product: Product,
    pub rotations: Vec<Rotation3<f64>>,
}

/// The text of a STEP file. `tolerance` is the distance within which its reader should take two points as one.
pub fn encode(root: &Product, units: Units, tolerance: f64) -> String {
    let mut file = Writer::new(units, tolerance);
    file.product(root);
    if !file.styles.is_empty() {
        file.out.add(format!(
            "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{},{})",
            list(&file.styles),
            file.geometric_context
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
        let (Self::Solid(Solid { name, .. }) | Self::Curves { name, .. } | Self::Assembly { name, .. }) = self;
        name
    }
}

/// A file being written, with the entities that every product refers to.
struct Writer {
    out: Entities,
    product_context: Id,
    definition_context: Id,
    /// The units and the uncertainty of all geometry.
    geometric_context: Id,
    /// The placement at the origin, along the coordinate axes.
    origin: Id,
    /// The colour of each body so far. They are listed together at the end of the file.
    styles: Vec<Id>,
}

/// The two entities by which an assembly refers to a product that has been written.
#[derive(Clone, Copy)]
struct Written {
    definition: Id,
    representation: Id,
}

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
        let geometric_context = out.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))GLOBAL_UNIT_ASSIGNED_CONTEXT({})REPRESENTATION_CONTEXT('',''))",
            list(&[length, angles[0], angles[1]])
        ));
        Self {
            product_context: out.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')")),
            definition_context: out
                .add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")),
            origin: out.placement(Point::origin(), Vector::z(), Vector::x()),
            geometric_context,
            out,
            styles: Vec::new(),
        }
    }

    /// Writes a product, after any members that it has.
    fn product(&mut self, product: &Product) -> Written {
        match product {
            Product::Solid(solid) => {
                let is_solid = solid.shells.iter().all(|shell| shell.is_closed);
                let bodies: Vec<Id> =
                    solid.shells.iter().map(|shell| self.out.body(&solid.name, shell, is_solid)).collect();
                let style = self.out.style(solid.colour);
                self.styles
                    .extend(bodies.iter().map(|body| self.out.add(format!("STYLED_ITEM('color',({style}),{body})"))));
                self.define_product(
                    &solid.name,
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
                self.define_product(name, "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", &[set])
            }
            Product::Assembly { name, members } => {
                let mut placed: Vec<(&str, Written, Id)> = Vec::new();
                for Member { product: member, rotations } in members {
                    let written = self.product(member);
                    placed.extend(rotations.iter().map(|rotation| {
                        (
                            member.name(),
                            written,
                            self.out.placement(Point::origin(), rotation * Vector::z(), rotation * Vector::x()),
                        )
                    }));
                }
                let parent = self.define_product(
                    name,
                    "SHAPE_REPRESENTATION",
                    &placed.iter().map(|(.., placement)| *placement).collect::<Vec<_>>(),
                );
                placed
                    .into_iter()
                    .for_each(|(name, member, placement)| self.occurrence(name, parent, member, placement));
                parent
            }
        }
    }

    /// Writes the chain of entities that gives a product its name and its shape. `kind` is the entity type of the
    /// shape.
    fn define_product(&mut self, name: &str, kind: &str, items: &[Id]) -> Written {
        let (out, name) = (&mut self.out, text(name));
        let product = out.add(format!("PRODUCT({name},{name},'',({}))", self.product_context));
        out.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = out.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let definition = out.add(format!("PRODUCT_DEFINITION('design','',{formation},{})", self.definition_context));
        let shape = out.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        let representation =
            out.add(format!("{kind}({name},{},{})", list(&[&[self.origin], items].concat()), self.geometric_context));
        out.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"));
        Written { definition, representation }
    }

    /// Places one copy of `member` in the assembly `parent`.
    fn occurrence(&mut self, name: &str, parent: Written, member: Written, placement: Id) {
        let out = &mut self.out;
        let usage = out.add(format!(
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{},'',{},{},$)",
            placement.0,
            text(name),
            parent.definition,
            member.definition
        ));
        let shape = out.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
        let transformation = out.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{},{placement})", self.origin));
        let relation = out.add(format!(
            "(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation})SHAPE_REPRESENTATION_RELATIONSHIP())",
            member.representation, parent.representation
        ));
        out.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{shape})"));
    }
}
