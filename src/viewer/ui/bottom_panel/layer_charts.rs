//! A layered part in the bottom panel: its cross-section, its thickness along the axis, and its table.

use bevy_egui::egui::{self, Color32, Pos2, Ui};
use egui_plot::{PlotPoint, PlotTransform};

use crate::analysis::{Cut, CutRange, CutSurface, Table};
use crate::figure::{LayerColours, Palette, Position, caption, levelling};
use crate::geometry::{Bounds, Point};
use crate::mesh::{LayerMesh, between, index_of};
use crate::model::{LayeredBody, Part, Units};
use crate::scene::View;
use crate::text::{round_up, rounded, significant};
use crate::viewer::meshing::VolumeTessellation;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::tree::layers;
use crate::viewer::ui::widgets;

/// What all three are drawn from.
pub struct Layers<'a> {
    pub part: &'a Part,
    pub volume: &'a VolumeTessellation,
    pub colours: &'a LayerColours,
    pub units: Units,
}

#[derive(Default)]
pub struct LayerCharts {
    /// The section that is drawn while the view has no cut of its own.
    is_across: bool,
    /// Where round the body the thickness is taken, in degrees. Without it, the mean.
    angle_deg: Option<f64>,
}

/// Triangles in the colours of their layers, and lines over them, in a plot's own coordinates.
#[derive(Default)]
struct Drawing {
    corners: Vec<(Position, usize)>,
    triangles: Vec<[u32; 3]>,
    lines: Vec<([Position; 2], usize)>,
}

impl LayerCharts {
    pub fn section_controls(&mut self, ui: &mut Ui, view: &View, is_blade: bool) {
        match view.level_cut() {
            Some(cut) => _ = ui.weak(cut.at(rounded(cut.value(), 5)).to_string().replace('=', " = ")),
            None if is_blade => _ = ui.weak("At mid-span"),
            None => [(false, "Longitudinal"), (true, "Transverse")].into_iter().for_each(|(value, label)| {
                _ = ui
                    .radio_value(&mut self.is_across, value, label)
                    .on_hover_text("Where the section is taken while the view has no cut")
            }),
        }
        if view.exaggeration() > 1.0 {
            ui.colored_label(theme_colours().warning, format!("Thickness ×{}", significant(view.exaggeration(), 3)));
        }
    }

    pub fn section(&self, ui: &mut Ui, layers: &Layers, view: &mut View) {
        let (across, body) = (Cut::Across(layers.part.placement.radial.axis(), 0.0), &layers.volume.mesh.body);
        let across = if body.fills_faces() { Cut::Radius(0.0) } else { across };
        let usual = || {
            if self.is_across || body.fills_faces() {
                across.at(CutRange::of([layers.part], across, false).middle())
            } else {
                Cut::Angle(0.0)
            }
        };
        let level = view.level_cut().unwrap_or_else(usual).surface(layers.part);
        let slice = layers.volume.slice(level, view.exaggeration());
        let is_shown = |number: usize| number > 0 && view.shows_layer(number, body.layers.len());
        let corners = slice.corners.iter().map(|corner| (level.flat(corner.point), corner.layer)).collect();
        let mut drawing = Drawing { corners, ..Drawing::default() };
        for &triangle in slice.triangles.iter().filter(|triangle| is_shown(slice.corners[triangle[0] as usize].layer)) {
            // An unrolled cylinder is cut open along one line.
            let heights = triangle.map(|k| drawing.corners[k as usize].0[1]);
            if matches!(level, CutSurface::Cylinder { radius, .. } if heights.iter().any(|height| (height - heights[0]).abs() > 3.0 * radius))
            {
                continue;
            }
            drawing.triangles.push(triangle);
            for link in [[0, 1], [1, 2], [2, 0]].map(|ends| ends.map(|k| triangle[k] as usize)) {
                let [from, to] = link.map(|k| slice.corners[k]);
                let is_free = |side: f64, neighbour: usize| {
                    from.place.z == side && to.place.z == side && (body.layers.len() <= 12 || !is_shown(neighbour))
                };
                drawing.lines.extend(
                    (is_free(0.0, from.layer - 1) || is_free(1.0, from.layer + 1))
                        .then(|| (link.map(|k| drawing.corners[k].0), from.layer)),
                );
            }
        }
        if drawing.triangles.is_empty() {
            ui.weak("The cut meets no layer that is shown.");
            return;
        }
        let mut names = level.flat_names();
        if body.fills_faces() {
            names = ["along the chord", "height"];
            drawing.level();
        }
        let [right, up] = names.map(|name| format!("{name} ({})", layers.units));
        let plot = widgets::plot(("layer section", &right, &up)).data_aspect(1.0).x_axis_label(right).y_axis_label(up);
        if let Some((area, _, number)) = drawing.show(ui, plot, layers, view) {
            widgets::plot_reading(ui, area, caption(&body.layers[number - 1], number));
        }
    }

    pub fn thickness_controls(&mut self, ui: &mut Ui) {
        if let Some(angle) = widgets::optional(
            ui,
            &mut self.angle_deg,
            0.0,
            ["At one place round the body, from +x", "Circumferential mean"],
        ) {
            ui.add(egui::Slider::new(angle, 0.0..=360.0).suffix("°").max_decimals(0));
        }
    }

    pub fn thickness(&self, ui: &mut Ui, layers: &Layers, view: &mut View) {
        let (mesh, mut drawing) = (&layers.volume.mesh, Drawing::default());
        let places: Vec<f64> = mesh.vs.iter().map(|&v| mesh.body.stations.at(v)).collect();
        let mut below = vec![0.0; places.len()];
        for number in mesh.body.numbers().filter(|&number| view.shows_layer(number, mesh.coverage.len())) {
            let first = drawing.corners.len() as u32;
            for (row, (below, &place)) in below.iter_mut().zip(&places).enumerate() {
                let above = *below + self.thickness_at(mesh, number, row);
                drawing.corners.extend([*below, above].map(|height| ([place, height], number)));
                *below = above;
            }
            for (row, k) in (first..drawing.corners.len() as u32 - 2).step_by(2).enumerate() {
                let rows = &mesh.coverage[number - 1].rows;
                if rows[row].0 || rows[row + 1].0 {
                    drawing.triangles.extend([[k, k + 2, k + 3], [k, k + 3, k + 1]]);
                    drawing.lines.extend(
                        (mesh.coverage.len() <= 40)
                            .then(|| ([k + 1, k + 3].map(|k| drawing.corners[k as usize].0), number)),
                    );
                }
            }
        }
        let [right, up] = ["along the axis", "thickness"].map(|name| format!("{name} ({})", layers.units));
        let plot =
            widgets::plot("thickness").x_axis_label(right).y_axis_label(up).include_y(0.0).y_grid_spacer(round_steps);
        if let Some((area, [place, _], number)) = drawing.show(ui, plot, layers, view) {
            let row = index_of(&mesh.vs, mesh.body.stations.v_at(place));
            let own: Vec<f64> = (0..places.len()).map(|row| self.thickness_at(mesh, number, row)).collect();
            let [own, all] =
                [&own, &below].map(|values| format!("{} {}", significant(between(values, row), 3), layers.units));
            widgets::plot_reading(
                ui,
                area,
                format!("{}:  {own} of {all}", caption(&mesh.body.layers[number - 1], number)),
            );
        }
    }

    fn thickness_at(&self, mesh: &LayerMesh, number: usize, row: usize) -> f64 {
        match self.angle_deg {
            Some(angle) => {
                mesh.thickness([number - 1, number], index_of(&mesh.around, angle / 360.0).round() as usize, row)
            }
            None => crate::analysis::mean_thickness(mesh, number, row),
        }
    }
}

/// Steps of 1, 2 or 5, since a low plot has room for only one or two powers of ten.
pub fn round_steps(input: egui_plot::GridInput) -> Vec<egui_plot::GridMark> {
    let (low, high) = input.bounds;
    let step_size = round_up(1.4 * input.base_step_size);
    let values =
        (0..40).map(|k| ((low / step_size).ceil() + f64::from(k)) * step_size).take_while(|&value| value <= high);
    values.map(|value| egui_plot::GridMark { value, step_size }).collect()
}

impl Drawing {
    fn level(&mut self) {
        let (_, motion) = levelling(&self.corners.iter().map(|&([x, y], _)| Point::new(x, y, 0.0)).collect::<Vec<_>>());
        let ends = self.lines.iter_mut().flat_map(|(ends, _)| ends);
        for position in self.corners.iter_mut().map(|(own, _)| own).chain(ends) {
            *position = (motion * nalgebra::Point2::from(*position)).into();
        }
    }

    /// A click selects a layer. Gives the plot's area, the cursor's place and the layer there, if it is over one.
    fn show(
        &self,
        ui: &mut Ui,
        plot: egui_plot::Plot,
        layers: &Layers,
        view: &mut View,
    ) -> Option<(egui::Rect, Position, usize)> {
        let body = &layers.volume.mesh.body;
        let used: Bounds = self
            .triangles
            .as_flattened()
            .iter()
            .map(|&k| self.corners[k as usize].0)
            .map(|[x, y]| Point::new(x, y, 0.0))
            .collect();
        let extent: Vec<Position> =
            [used.min, used.max].iter().filter(|_| !used.is_empty()).map(|corner| [corner.x, corner.y]).collect();
        let shown = plot.allow_scroll(false).show(ui, |plot| {
            widgets::zoom_by_wheel(plot);

            plot.points(egui_plot::Points::new("", extent).color(Color32::TRANSPARENT).radius(0.0).allow_hover(false))
        });
        let on_screen = |transform: &PlotTransform, [x, y]: Position| -> Pos2 {
            transform.position_from_point(&PlotPoint::new(x, y))
        };
        let colours: Vec<_> = body.numbers().map(|number| layers.colours.marked(body, number, view)).collect();
        let mut fill = egui::Mesh { indices: self.triangles.as_flattened().to_vec(), ..Default::default() };
        self.corners.iter().for_each(|&(at, number)| {
            fill.colored_vertex(on_screen(&shown.transform, at), widgets::colour(colours[number - 1]))
        });
        let painter = ui.painter().with_clip_rect(*shown.transform.frame());
        let line = |&(ends, number): &([Position; 2], usize)| {
            egui::Shape::line(
                ends.map(|at| on_screen(&shown.transform, at)).to_vec(),
                egui::Stroke::new(1.0, widgets::colour(colours[number - 1].mix(Palette::EDGE, 0.08))),
            )
        };
        painter.extend(std::iter::once(fill.into()).chain(self.lines.iter().map(line)));
        let cursor = shown.transform.value_from_position(shown.response.hover_pos()?);
        let holds = |triangle: &&[u32; 3]| {
            let [a, b, c] = triangle.map(|k| self.corners[k as usize].0);
            let sides = [(a, b), (b, c), (c, a)]
                .map(|(from, to)| (to[0] - from[0]) * (cursor.y - from[1]) - (to[1] - from[1]) * (cursor.x - from[0]));
            sides.iter().all(|side| *side > 0.0) || sides.iter().all(|side| *side < 0.0)
        };
        let number = self.triangles.iter().find(holds).map(|triangle| self.corners[triangle[0] as usize].1);
        if shown.response.clicked() {
            layers::select(view, number, ui.input(|input| input.modifiers));
        }
        Some((shown.response.rect, [cursor.x, cursor.y], number?))
    }
}

/// Outermost first, under the total. A click on a row selects its layer.
pub fn table(ui: &mut Ui, table: &Table, body: &LayeredBody, colours: &LayerColours, view: &mut View) {
    const ROW: f32 = 20.0;
    let rows = || std::iter::once(&table.header).chain(&table.rows).chain([&table.total]);
    let letters: Vec<f32> = (0..table.header.len())
        .map(|k| rows().map(|row| row[k].chars().count().min(30)).max().unwrap_or(0) as f32 + 2.5)
        .collect();
    let letter = ((ui.available_width() - 36.0) / letters.iter().sum::<f32>()).min(8.0);
    let font = egui::FontId::proportional((1.8 * letter).min(13.0));
    let line = |ui: &mut Ui, cells: &[String], ink: Color32, is_selected: bool| {
        let (area, response) = ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW), egui::Sense::click());
        ui.painter().rect_filled(
            area,
            0.0,
            if is_selected { ui.visuals().selection.bg_fill } else { theme_colours().paper },
        );
        let mut left = area.min.x + 20.0;
        for ((text, letters), is_text) in cells.iter().zip(&letters).zip(&table.is_text) {
            let cell = egui::Rect::from_min_size(egui::pos2(left, area.min.y), egui::vec2(letters * letter, ROW))
                .shrink2(egui::vec2(6.0, 0.0));
            let align = if *is_text { egui::Align2::LEFT_CENTER } else { egui::Align2::RIGHT_CENTER };
            ui.painter_at(cell.expand(4.0)).text(align.pos_in_rect(&cell), align, text, font.clone(), ink);
            left += letters * letter;
        }
        response
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    line(ui, &table.header, ui.visuals().weak_text_color(), false);
    let total = line(ui, &table.total, theme_colours().ink, false).rect;
    ui.painter().hline(total.x_range(), total.max.y - 1.0, egui::Stroke::new(1.0, theme_colours().rule));
    egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW, table.rows.len(), |ui, places| {
        for number in places.map(|place| table.rows.len() - place) {
            let response = line(ui, &table.rows[number - 1], theme_colours().ink, view.select.contains(number));
            let swatch = egui::Rect::from_center_size(
                response.rect.left_center() + egui::vec2(10.0, 0.0),
                egui::Vec2::splat(12.0),
            );
            ui.painter().rect_filled(swatch, 0.0, widgets::colour(colours.of(body, number)));
            if response.clicked() {
                layers::select(view, Some(number), ui.input(|input| input.modifiers));
            }
        }
    });
}
