//! Which charts a part has, and each of them with its default settings.

use std::cell::OnceCell;

use super::description::Chart;
use super::id::ChartId;
use super::{curve, layers, passage, profile, scan, sections, span};
use crate::analysis::parameters::{PassageRow, SpanRow};
use crate::analysis::sections::section;
use crate::mesh::{LayerMesh, PartMesh, Quality};
use crate::model::{Part, Units};

/// The charts of one part. Measurements that several charts share are taken once, when first needed.
pub struct PartCharts<'a> {
    part: &'a Part,
    units: Units,
    span_rows: OnceCell<Vec<SpanRow>>,
    passage_rows: OnceCell<Vec<PassageRow>>,
    layer_mesh: OnceCell<Option<LayerMesh>>,
}

impl<'a> PartCharts<'a> {
    /// The charts of `part`, whose lengths are in `units`.
    pub fn new(part: &'a Part, units: Units) -> Self {
        Self { part, units, span_rows: OnceCell::new(), passage_rows: OnceCell::new(), layer_mesh: OnceCell::new() }
    }

    /// Every chart that the part has, in the order of [`ChartId::ALL`].
    pub fn all(&self) -> impl Iterator<Item = Chart> {
        ChartId::ALL.iter().filter_map(|&id| self.get(id))
    }

    /// One chart, or `None` if it does not apply to the part.
    pub fn get(&self, id: ChartId) -> Option<Chart> {
        let (part, units) = (self.part, self.units);
        match id {
            ChartId::ProfileFit => {
                let fit = part.details.profile()?;
                Some(profile::profile_fit(fit, &fit.curves, &profile::ProfileOptions::default(), units))
            }
            ChartId::ProfileResiduals => {
                Some(profile::profile_residuals(part.details.profile()?, profile::ResidualAxis::Chord, units))
            }
            ChartId::ChordSpan | ChartId::ThicknessSpan | ChartId::TwistSpan | ChartId::AreaSpan => {
                let rows = Some(self.span_rows()).filter(|rows| span::varies(rows, units))?;
                span::along_span(part, rows, units).into_iter().find(|chart| chart.id == id)
            }
            ChartId::Curve => Some(curve::curve(part.details.curve()?, units)),
            // A fitted profile has one section throughout, which its own chart shows.
            ChartId::Sections if part.details.profile().is_some() => None,
            ChartId::Sections => sections::stacked_sections(part, units),
            ChartId::Section => self.middle_section(),
            ChartId::PassageArea => passage::passage_area(self.passage_rows(), units),
            ChartId::PassageAOverR => passage::passage_a_over_r(self.passage_rows(), units),
            ChartId::LayerSection => {
                let mesh = self.layer_mesh()?;
                let (is_transverse, exaggeration) = (false, 1.0);
                let surface = layers::layer_section_cut(part, is_transverse).surface(part);
                let slice = mesh.slice(|point| surface.height(point), exaggeration);
                layers::layer_section(&mesh.body, &slice, &surface, |_| true, units)
            }
            ChartId::LayerThickness => {
                part.outer_layers()?;
                Some(layers::layer_thickness(self.layer_mesh()?, None, |_| true, units))
            }
            ChartId::LayerAngle => {
                part.outer_layers()?.machine.as_ref()?;
                Some(layers::layer_angle(self.layer_mesh()?, units))
            }
            ChartId::ScanHistogram => Some(scan::scan_histogram(&part.comparison()?.summary, units)),
        }
    }

    /// The measurements behind the charts along the span. They are empty unless the part is a blade.
    pub fn span_rows(&self) -> &[SpanRow] {
        self.span_rows.get_or_init(|| SpanRow::all(self.part).unwrap_or_default())
    }

    /// The measurements behind the passage charts. They are empty unless the part is a duct or a volute.
    pub fn passage_rows(&self) -> &[PassageRow] {
        self.passage_rows.get_or_init(|| PassageRow::all(self.part).unwrap_or_default())
    }

    fn mesh_tolerance(&self) -> f64 {
        Quality::DEFAULT_TOLERANCE * self.part.size()
    }

    fn layer_mesh(&self) -> Option<&LayerMesh> {
        self.layer_mesh
            .get_or_init(|| Some(LayerMesh::new(self.part.layers()?.clone(), self.mesh_tolerance())))
            .as_ref()
    }

    fn middle_section(&self) -> Option<Chart> {
        let surface = sections::middle_cut(self.part).surface(self.part);
        let mesh = PartMesh::new(self.part, Quality::for_display(self.mesh_tolerance()));
        let curves = section(self.part, &mesh, surface);
        let comb = sections::SectionComb::new(&curves, &surface, sections::SectionOptions::default())?;
        Some(sections::section_with_comb(&comb, self.units))
    }
}
