//! The one widget that draws the chart descriptions of `analysis::charts` in the window.
//!
//! `egui_plot` supplies the axes, the grid, panning and zooming, and the series are painted over it. A panel adds its
//! own interaction through the [`ShownChart`] that it gets back. This folder may use `theme` and `widgets`.

mod paint;
mod shown;
mod ticks;
mod widget;

pub use shown::ShownChart;
pub use widget::ChartView;
