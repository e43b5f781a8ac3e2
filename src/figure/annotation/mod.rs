//! What is drawn round the model: the triad, the scale bar, the title, remarks and the numbers of layers.

use super::camera::Camera;
use super::canvas::{CORNER, MARGIN, Mark, Painter, Palette, Position, Rgb, TEXT, TextAnchor, text_width};
use super::layers::{Arrangement, Placement};
use super::legend::Legend;
use super::shown_part::ShownPart;
use crate::mesh::{between, index_of};
use crate::model::{Axis, Units};
use crate::scene::{Background, Overlay, View};
use crate::text::{one_line, round_down, significant};

const TITLE: f64 = 17.0;

pub fn all(
    view: &View,
    units: Units,
    camera: &Camera,
    legend: Option<&Legend>,
    shown_parts: &[ShownPart],
    bodies: &[Option<Arrangement>],
) -> Vec<Mark> {
    let canvas = camera.canvas;
    // Only a close-up can reach under the annotations.
    let has_backing = view.focus.is_some() && view.background != Background::Transparent;
    let mut pen = Painter { has_backing, ..Painter::new(canvas, view.background) };
    if let [Some(body)] = bodies
        && view.has_steps()
        && view.level_cut().is_none()
        && view.explosion() == 0.0
        && matches!(view.overlay, Overlay::None | Overlay::Angle | Overlay::Material)
    {
        pen.step_numbers(body, camera);
    }
    legend.iter().for_each(|legend| legend.draw(&mut pen, units));
    pen.triad(camera);
    pen.scale_bar(camera.length_per_pixel() * canvas.zoom, units);
    if view.exaggeration() != 1.0 && bodies.iter().any(Option::is_some) {
        pen.remark(&format!("Thickness ×{}", significant(view.exaggeration(), 3)));
    } else if let Some((number, fraction)) = bodies.iter().flatten().find_map(|body| body.winding) {
        pen.remark(&format!("Layer {number} at {} %", significant(100.0 * fraction, 2)));
    } else if let Some(w) = view.surface.filter(|_| !shown_parts.is_empty()) {
        pen.remark(&format!("Surface w = {}", significant(w, 4)));
    } else if let Some(factor) =
        shown_parts.iter().filter(|_| view.scan_hairs).find_map(|own| super::strokes::magnification(&own.part, view))
    {
        pen.remark(&format!("Hairs ×{}", significant(factor, 3)));
    } else if shown_parts.iter().any(|own| own.part.mesh().is_some())
        && (view.hairs || matches!(view.overlay, Overlay::Normals | Overlay::Zebra))
    {
        pen.remark("Normals estimated");
    }
    pen.title(&view.title, TITLE);
    pen.marks
}

impl Painter {
    /// Over the scale bar.
    fn remark(&mut self, text: &str) {
        let size = TEXT.min(TEXT * (CORNER + 16.0) / text_width(text, TEXT));
        let (middle, y) = (self.width - MARGIN - CORNER / 2.0, self.height - MARGIN - 42.0);
        self.backing([middle - CORNER / 2.0 - 8.0, y - 12.0], [CORNER + 16.0, 25.0]);
        self.text([middle, y], text, size, TextAnchor::Middle, self.palette.foreground);
    }

    /// On each step of a cutaway that has room for it, at a place that is in plain sight.
    fn step_numbers(&mut self, body: &Arrangement, camera: &Camera) {
        const RADIUS: f64 = 9.5;
        let (mesh, sector, toward) = (&body.mesh, body.sectors[0], camera.frame.toward);
        let shown: Vec<_> = body.shown().filter(|(number, _)| *number > 0).collect();
        let step =
            |pair: &[(usize, Placement)]| between(&mesh.along, pair[0].1.end) - between(&mesh.along, pair[1].1.end);
        let usual = shown.windows(2).map(step).fold(mesh.along[mesh.last_row()] / 4.0, f64::min);
        let mut taken: Vec<Position> = Vec::new();
        if usual < 2.6 * RADIUS * self.zoom * camera.length_per_pixel() {
            return;
        }
        for &(number, own) in &shown {
            let row = index_of(&mesh.along, between(&mesh.along, own.end) - usual / 2.0);
            let margin = if body.is_whole() { 0 } else { mesh.last_column() / 14 };
            let skin = |column: usize| body.skin(number, &sector, column as f64, row);
            let facing = |column: &usize| skin(*column).normal.dot(&(toward - camera.frame.up * 0.05));
            let Some(column) = (sector.columns[0] + margin..=sector.columns[1] - margin)
                .max_by(|a, b| facing(a).total_cmp(&facing(b)))
            else {
                continue;
            };
            let at = camera.position_of(skin(column).point).map(|value| value / self.zoom);
            let is_clear = taken.iter().all(|other| (other[0] - at[0]).hypot(other[1] - at[1]) > 2.2 * RADIUS);
            if is_clear
                && facing(&column) > 0.3
                && body.ray_hit(skin(column).point, -toward, None).is_some_and(|touch| touch.layer == number)
            {
                let ring = super::canvas::disc(at, RADIUS);
                self.patch(&ring, self.palette.background);
                self.outline(&ring);
                self.text(
                    at,
                    &number.to_string(),
                    if number < 100 { 11.5 } else { 9.0 },
                    TextAnchor::Middle,
                    self.palette.foreground,
                );
                taken.push(at);
            }
        }
    }

    fn triad(&mut self, camera: &Camera) {
        const ARM: f64 = 32.0;
        let (frame, origin) = (camera.frame, [MARGIN / 2.0 + CORNER / 2.0, self.height - MARGIN / 2.0 - CORNER / 2.0]);
        self.backing(origin.map(|middle| middle - CORNER / 2.0), [CORNER; 2]);
        let mut axes: Vec<(Axis, Rgb)> = Axis::ALL.into_iter().zip(Palette::AXES).collect();
        axes.sort_by(|a, b| a.0.direction().dot(&frame.toward).total_cmp(&b.0.direction().dot(&frame.toward)));
        let drawn = |axis: Axis| [axis.direction().dot(&frame.right), -axis.direction().dot(&frame.up)];
        for (axis, colour) in axes {
            let colour = colour.mix(self.palette.foreground, 0.12);
            let [dx, dy] = drawn(axis);
            let shown = dx.hypot(dy);
            // An axis seen end-on has no arrow, and its letter stands opposite the other two.
            let [dx, dy] = if shown < 0.2 {
                [0, 1].map(|k| -axis.across().map(drawn).iter().map(|way| way[k]).sum::<f64>())
            } else {
                [dx, dy]
            };
            let at = |along: f64, aside: f64| {
                [
                    origin[0] + (dx * along - dy * aside) / dx.hypot(dy),
                    origin[1] + (dy * along + dx * aside) / dx.hypot(dy),
                ]
            };
            let (arm, head) = (ARM * shown, 8.0 * shown.sqrt());
            if shown >= 0.2 {
                self.line(&[origin, at(arm - head + 1.0, 0.0)], 1.6, colour);
                self.patch(&[at(arm, 0.0), at(arm - head, 3.0), at(arm - head, -3.0)], colour);
            }
            // A letter steps aside from a longer arrow that would run through it.
            let letter = at(arm.max(3.0) + 8.5, 0.0);
            let covers = |other: &Axis| {
                let ([x, y], [own_x, own_y]) = (drawn(*other), [letter[0] - origin[0], letter[1] - origin[1]]);
                x.hypot(y) > shown && x * own_x + y * own_y > 0.0 && (x * own_y - y * own_x).abs() < 8.0 * x.hypot(y)
            };
            let aside = axis
                .across()
                .into_iter()
                .find(covers)
                .map(|other| 9f64.copysign(drawn(other)[0] * dy - drawn(other)[1] * dx));
            self.text(
                aside.map_or(letter, |aside| at(arm + 2.0, aside)),
                axis.letter(),
                TEXT,
                TextAnchor::Middle,
                colour,
            );
        }
    }

    /// It holds for lengths in the plane of the picture.
    fn scale_bar(&mut self, length_per_unit: f64, units: Units) {
        let length = round_down(CORNER * length_per_unit);
        let (middle, half, y) =
            (self.width - MARGIN - CORNER / 2.0, length / length_per_unit / 2.0, self.height - MARGIN - 2.0);
        self.backing([middle - CORNER / 2.0 - 8.0, y - 28.0], [CORNER + 16.0, 38.0]);
        self.line(
            &[[middle - half, y - 5.0], [middle - half, y], [middle + half, y], [middle + half, y - 5.0]],
            1.3,
            self.palette.foreground,
        );
        self.text(
            [middle, y - 15.0],
            &format!("{} {units}", significant(length, 3)),
            TEXT,
            TextAnchor::Middle,
            self.palette.foreground,
        );
    }

    /// One that is too long for a line is set smaller, and then on two.
    pub(super) fn title(&mut self, title: &str, size: f64) {
        let (title, room) = (one_line(title), self.width - 2.0 * MARGIN);
        let fitting = |line: &str| room / text_width(line, 1.0);
        let parted = title
            .match_indices(' ')
            .map(|(at, _)| [&title[..at], &title[at + 1..]])
            .min_by_key(|[first, second]| first.len().abs_diff(second.len()));
        let (lines, size) = match parted.filter(|_| fitting(&title) < TEXT) {
            Some(lines) => (lines.to_vec(), TEXT),
            None => (vec![&title[..]], size),
        };
        let size = lines.iter().map(|line| fitting(line)).fold(size, f64::min);
        for (line, row) in lines.iter().zip(0..).filter(|(line, _)| !line.is_empty()) {
            let (width, y) =
                (text_width(line, size), MARGIN + 6.0 + 17.0 * (f64::from(row) - (lines.len() - 1) as f64 / 2.0));
            self.backing([(self.width - width) / 2.0 - 6.0, y - 0.65 * size], [width + 12.0, 1.3 * size]);
            self.text([self.width / 2.0, y], line, size, TextAnchor::Middle, self.palette.foreground);
        }
    }
}
