//! The Histogram tab: how a scan's deviations are distributed.

use bevy_egui::egui::Ui;

use crate::analysis::charts::{ColourRole, scan_histogram};
use crate::figure::ColourScale;
use crate::model::{DeviationSummary, Histogram, Units};
use crate::text::{counted, significant};
use crate::viewer::ui::chart_view::ChartView;

/// Shows the histogram, and the count of the bin under the cursor.
///
/// `scale` is the legend of the deviation overlay, if that is on. The bars then take its colours.
pub fn show(ui: &mut Ui, summary: &DeviationSummary, scale: Option<&ColourScale>, units: Units) {
    let legend_colour = |role| match role {
        ColourRole::Deviation { value, .. } => scale.map(|scale| scale.ramp.at(scale.fraction(value).clamp(0.0, 1.0))),
        _ => None,
    };
    let chart = scan_histogram(summary, units);
    let shown = ChartView::new(&chart).fixed().recoloured(&legend_colour).show(ui);

    let Histogram { edges, counts } = &summary.histogram;
    let hovered_bin = shown.cursor().and_then(|[x, _]| edges.windows(2).position(|bin| (bin[0]..bin[1]).contains(&x)));
    let points_in = |bin: usize| counted(counts[bin], "point");
    let text = match hovered_bin {
        Some(0) => format!("{} below {} {units}", points_in(0), edges[1]),
        Some(bin) if bin + 1 == counts.len() => format!("{} above {} {units}", points_in(bin), edges[bin]),
        Some(bin) => format!("{} from {} to {} {units}", points_in(bin), edges[bin], edges[bin + 1]),
        None => format!("{} within ±{} {units}", summary.within_text(), significant(summary.tolerance, 3)),
    };
    shown.readout(ui, text);
}
