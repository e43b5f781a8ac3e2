//! The lower part of the left panel: how a figure is made, and the scene's named views.

use bevy_egui::egui::{self, Ui};

use super::parts::FIELD_WIDTH;
use crate::figure::{Paper, RenderRequest, Size};
use crate::model::Axis;
use crate::scene::{Background, View, Viewpoint};
use crate::text::one_line;
use crate::viewer::ui::widgets::{choice, heading, number, row, table, text_row, tick};

const GROUNDS: [(Background, &str); 3] =
    [(Background::White, "White"), (Background::Transparent, "Transparent"), (Background::Dark, "Dark")];
const UPRIGHT: [(Option<Axis>, &str); 4] =
    [(None, "Automatic"), (Some(Axis::X), "x"), (Some(Axis::Y), "y"), (Some(Axis::Z), "z")];

pub fn figure(ui: &mut Ui, view: &mut View, order: &mut RenderRequest) {
    heading(ui, "Figure");
    table(ui, "figure", |ui| {
        text_row(ui, ["Title", "A line of text above the figure"], FIELD_WIDTH, &mut view.title);
        row(ui, "Background", |ui| {
            choice(ui, "What lies behind the model in a figure", FIELD_WIDTH, &mut view.background, &GROUNDS, "")
        });
        if row(ui, "Up axis", |ui| choice(ui, "The axis that points up", FIELD_WIDTH, &mut view.up, &UPRIGHT, "")) {
            let is_free = matches!(view.from, Viewpoint::Angles { .. });
            crate::viewer::ui::actions::look_from(view, if is_free { Default::default() } else { view.from });
        }
        size(ui, order);
    });
    tick(ui, &mut view.bare, "Hide annotations", "Draws the model alone");
    ui.checkbox(&mut view.hidden_lines, "Dash hidden lines")
        .on_hover_text("In a line drawing, which Export writes as SVG.");
}

fn size(ui: &mut Ui, order: &mut RenderRequest) {
    let mut is_printed = matches!(order.size, Size::Printed { .. });
    if row(ui, "Size unit", |ui| {
        choice(
            ui,
            "Whether the size of a figure is given in pixels or for print",
            FIELD_WIDTH,
            &mut is_printed,
            &[(false, "Pixels"), (true, "Millimetres")],
            "",
        )
    }) && is_printed != matches!(order.size, Size::Printed { .. })
    {
        order.size = if is_printed {
            Size::Printed { width_mm: 160.0, height_mm: Some(120.0) }
        } else {
            Size::Pixels(Paper::default().pixels)
        };
    }
    row(ui, "", |ui| match &mut order.size {
        Size::Pixels(sides) => {
            for (side, hint) in sides.iter_mut().zip(["Width in pixels", "Height in pixels"]) {
                ui.add(egui::DragValue::new(side).range(Paper::SIDES).speed(4).update_while_editing(false))
                    .on_hover_text(hint);
            }
        }
        Size::Printed { width_mm, height_mm } => {
            for (side, hint) in [width_mm].into_iter().chain(height_mm).zip(["Width in mm", "Height in mm"]) {
                ui.add(number(side, 1.0).range(10.0..=2000.0)).on_hover_text(hint);
            }
        }
        Size::Usual => {}
    });
    row(ui, "Resolution", |ui| ui.add(number(&mut order.dpi, 1.0).range(30.0..=2400.0).suffix(" dpi")));
}

/// `name` is what is typed for the next one.
pub fn named_views(ui: &mut Ui, view: &mut View, views: &mut Vec<View>, name: &mut String) {
    heading(ui, "Named views");
    views.retain(|stored| {
        let (own, row) =
            (View { name: String::new(), ..stored.clone() }, egui::Layout::left_to_right(egui::Align::Center));
        let is_removed = ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), 22.0), row, |ui| {
            let is_removed =
                ui.add(egui::Button::new("×").frame_when_inactive(false)).on_hover_text("Remove this view").clicked();
            if ui
                .add(egui::Button::selectable(*view == own, one_line(&stored.name)).truncate())
                .on_hover_text("Shows this view")
                .clicked()
            {
                *view = own;
            }
            is_removed
        });
        !is_removed.inner
    });
    ui.horizontal(|ui| {
        let field = ui
            .add(egui::TextEdit::singleline(name).hint_text("Name").desired_width(104.0))
            .on_hover_text("A name for the present view");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if ui.button("Save view").on_hover_text("Stores this view in the scene, for sheets and reports.").clicked()
            || is_entered
        {
            let numbered =
                (1..).map(|number| format!("view {number}")).find(|own| views.iter().all(|other| other.name != *own));
            let name =
                Some(one_line(&std::mem::take(name))).filter(|own| !own.is_empty()).or(numbered).unwrap_or_default();
            let kept = View { name, ..view.clone() };
            match views.iter_mut().find(|own| own.name == kept.name) {
                Some(old) => *old = kept,
                None => views.push(kept),
            }
        }
    });
    ui.add_space(8.0);
}
