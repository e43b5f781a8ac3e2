//! The views that a scene stores under a name, for sheets and reports.

use bevy_egui::egui::{self, Ui};

use crate::scene::View;
use crate::text::one_line;
use crate::viewer::ui::widgets::{button, heading};

/// Lists the `stored` views, and offers to add the `present` one. `typed_name` holds the text of the name field.
pub fn show(ui: &mut Ui, present: &mut View, stored: &mut Vec<View>, typed_name: &mut String) {
    heading(ui, "Named views");
    stored.retain(|view| {
        let is_removed = ui.horizontal(|ui| stored_view_row(ui, view, present)).inner;
        !is_removed
    });
    ui.horizontal(|ui| {
        let field = egui::TextEdit::singleline(typed_name).hint_text("Name").desired_width(104.0);
        let field = ui.add(field).on_hover_text("A name for the present view");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if button(ui, true, "Save view", "Stores this view in the scene, for sheets and reports") || is_entered {
            store(present, &std::mem::take(typed_name), stored);
        }
    });
    ui.add_space(8.0);
}

/// A click on the name makes the view the present one. Returns whether the user asked to remove it.
fn stored_view_row(ui: &mut Ui, stored: &View, present: &mut View) -> bool {
    let is_removed =
        ui.add(egui::Button::new("×").frame_when_inactive(false)).on_hover_text("Removes this view").clicked();
    let unnamed = View { name: String::new(), ..stored.clone() };
    let name = egui::Button::selectable(*present == unnamed, one_line(&stored.name));
    if ui.add(name.truncate()).on_hover_text("Shows this view").clicked() {
        *present = unnamed;
    }
    is_removed
}

/// Stores a view in place of any other of that name. With no name, it gets the first free one of "view 1", "view 2"...
fn store(view: &View, typed_name: &str, stored: &mut Vec<View>) {
    let mut name = one_line(typed_name);
    if name.is_empty() {
        let is_free = |name: &String| stored.iter().all(|other| other.name != *name);
        name = (1..).map(|number| format!("view {number}")).find(is_free).unwrap_or_default();
    }
    let named = View { name, ..view.clone() };
    match stored.iter_mut().find(|other| other.name == named.name) {
        Some(replaced) => *replaced = named,
        None => stored.push(named),
    }
}
