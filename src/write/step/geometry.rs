//! Curves, faces, bodies and colours as STEP entities.

use super::brep::{BoundarySurface, Face, Shell};
use super::entities::{Entities, Id, list, real, text};
use crate::figure::Rgb;
use crate::geometry::{Curve, Knots, Point, Surface, Vector};
use crate::model::perpendicular_to;

/// The list of multiplicities and the list of distinct knots. Knots are written to their last digit, since two may be
/// very close.
fn knots(knots: &Knots) -> [String; 2] {
    let exact = |value: f64| if format!("{value:E}").contains('.') { format!("{value:E}") } else { real(value) };
    let (multiplicities, values): (Vec<usize>, Vec<String>) =
        knots.values().chunk_by(|a, b| a == b).map(|run| (run.len(), exact(run[0]))).unzip();
    [list(&multiplicities), list(&values)]
}

impl Entities {
    /// A coordinate system whose z axis is `normal`.
    pub fn placement(&mut self, origin: Point, normal: Vector, x_direction: Vector) -> Id {
        let origin = self.point(origin);
        let [normal, x_direction] = [normal, x_direction].map(|direction| {
            self.add(format!("DIRECTION('',({},{},{}))", real(direction.x), real(direction.y), real(direction.z)))
        });
        self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{normal},{x_direction})"))
    }

    /// A B-spline curve.
    pub fn curve(&mut self, curve: &Curve) -> Id {
        let (points, [multiplicities, values]) =
            (curve.control().iter().map(|&point| self.point(point)).collect::<Vec<_>>(), knots(curve.knots()));
        self.add(format!(
            "B_SPLINE_CURVE_WITH_KNOTS('',{},{},.UNSPECIFIED.,.F.,.F.,{multiplicities},{values},.UNSPECIFIED.)",
            curve.knots().degree(),
            list(&points)
        ))
    }

    /// A B-spline surface. STEP lists its control points with v running fastest.
    fn surface(&mut self, surface: &Surface) -> Id {
        let mut column =
            |column: &Curve| list(&column.control().iter().map(|&point| self.point(point)).collect::<Vec<_>>());
        let columns: Vec<String> = surface.columns().iter().map(&mut column).collect();
        let ([u_counts, us], [v_counts, vs]) = (knots(surface.u()), knots(surface.v()));
        self.add(format!(
            "B_SPLINE_SURFACE_WITH_KNOTS('',{},{},({}),.UNSPECIFIED.,.F.,.F.,.F.,{u_counts},{v_counts},{us},{vs},.UNSPECIFIED.)",
            surface.u().degree(),
            surface.v().degree(),
            columns.join(",\n")
        ))
    }

    /// A face with its wires. `edges` holds the entity of each edge of the face's shell.
    fn face(&mut self, face: &Face, edges: &[Id]) -> Id {
        let surface = match &face.surface {
            BoundarySurface::Spline(surface) | BoundarySurface::Trimmed { surface, .. } => self.surface(surface),
            BoundarySurface::Plane { normal, outline } => {
                let placement = self.placement(outline.control()[0], *normal, perpendicular_to(*normal));
                self.add(format!("PLANE('',{placement})"))
            }
        };
        let mut bounds = Vec::new();
        for wire in &face.wires {
            let oriented = |&(edge, is_forward): &(usize, bool)| {
                self.add(format!("ORIENTED_EDGE('',*,*,{},{})", edges[edge], if is_forward { ".T." } else { ".F." }))
            };
            let wire: Vec<Id> = wire.iter().map(oriented).collect();
            let wire = self.add(format!("EDGE_LOOP('',{})", list(&wire)));
            bounds
                .push(self.add(format!("FACE_{}BOUND('',{wire},.T.)", if bounds.is_empty() { "OUTER_" } else { "" })));
        }
        self.add(format!("ADVANCED_FACE('',{},{surface},.T.)", list(&bounds)))
    }

    /// A shell with all its vertices, edges and faces: as a solid if `is_solid`, and else as a surface model.
    pub fn body(&mut self, name: &str, shell: &Shell, is_solid: bool) -> Id {
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        for &vertex in &shell.vertices {
            let point = self.point(vertex);
            vertices.push(self.add(format!("VERTEX_POINT('',{point})")));
        }
        for edge in &shell.edges {
            let curve = self.curve(&edge.curve);
            edges.push(
                self.add(format!("EDGE_CURVE('',{},{},{curve},.T.)", vertices[edge.ends[0]], vertices[edge.ends[1]])),
            );
        }
        let faces = list(&shell.faces.iter().map(|face| self.face(face, &edges)).collect::<Vec<_>>());
        let shell_id = self.add(format!("{}_SHELL('',{faces})", if shell.is_closed { "CLOSED" } else { "OPEN" }));
        self.add(if is_solid {
            format!("MANIFOLD_SOLID_BREP({},{shell_id})", text(name))
        } else {
            format!("SHELL_BASED_SURFACE_MODEL({},({shell_id}))", text(name))
        })
    }

    /// The style that fills a surface with a colour. STEP needs six entities for that, each wrapping the one before.
    pub fn style(&mut self, Rgb(colour): Rgb) -> Id {
        let colour =
            self.add(format!("COLOUR_RGB('',{})", colour.map(|channel| real(f64::from(channel) / 255.0)).join(",")));
        let wrappers = [
            "FILL_AREA_STYLE_COLOUR('',@)",
            "FILL_AREA_STYLE('',(@))",
            "SURFACE_STYLE_FILL_AREA(@)",
            "SURFACE_SIDE_STYLE('',(@))",
            "SURFACE_STYLE_USAGE(.BOTH.,@)",
            "PRESENTATION_STYLE_ASSIGNMENT((@))",
        ];
        wrappers.into_iter().fold(colour, |inner, wrapper| self.add(wrapper.replace('@', &inner.to_string())))
    }
}
