//! The colour of each layer, and the key that explains them.

use crate::figure::canvas::{Palette, Rgb};
use crate::figure::shown_part::ShownPart;
use crate::model::{Fibres, Layer, LayeredBody};
use crate::scene::{Overlay, View};
use crate::text::one_line;

/// A longer name is cut short.
const LONGEST_LABEL: usize = 26;

/// Colours for the layers of all the bodies of a picture.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct LayerColours {
    overlay: Overlay,
    materials: Vec<String>,
    /// By rising angle.
    angles: Vec<Fibres>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Key {
    pub title: &'static str,
    /// From the bottom up.
    pub entries: Vec<KeyEntry>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct KeyEntry {
    pub colour: Rgb,
    pub label: String,
    /// Stands for the label where there are too many to list.
    pub short: String,
}

fn bodies(shown_parts: &[ShownPart]) -> impl Iterator<Item = &LayeredBody> + Clone {
    shown_parts.iter().flat_map(|shown_part| &shown_part.layers).map(|mesh| &*mesh.body)
}

impl LayerColours {
    pub fn new(shown_parts: &[ShownPart], view: &View) -> Self {
        let mut materials: Vec<String> = Vec::new();
        for material in bodies(shown_parts).flat_map(|body| &body.layers).flat_map(|layer| &layer.material) {
            materials.extend((!materials.contains(material)).then(|| material.clone()));
        }
        let mut angles: Vec<Fibres> =
            bodies(shown_parts).flat_map(|body| &body.layers).filter_map(|layer| layer.fibres).collect();
        angles.sort_by(|a, b| a.angle_deg.total_cmp(&b.angle_deg).then(a.is_balanced.cmp(&b.is_balanced)));
        angles.dedup();
        // The angle of tape changes from place to place, and is drawn as a field.
        let is_field = view.overlay == Overlay::Angle && bodies(shown_parts).any(LayeredBody::has_tape);
        Self { overlay: if is_field { Overlay::None } else { view.overlay }, materials, angles }
    }

    /// `number` counts from 1.
    pub fn of(&self, body: &LayeredBody, number: usize) -> Rgb {
        let layer = &body.layers[number - 1];
        let material = || self.materials.iter().position(|known| Some(known) == layer.material.as_ref());
        match self.overlay {
            Overlay::Material => {
                material().map_or(Palette::PLAIN_LAYER, |index| Palette::layer(index, self.materials.len()))
            }
            Overlay::Angle => self
                .angles
                .iter()
                .position(|&known| Some(known) == layer.fibres)
                .map_or(Palette::PLAIN_LAYER, |index| Palette::ordered(index, self.angles.len())),
            _ => Palette::layer(number - 1, body.layers.len()),
        }
    }

    /// The same, but paled if others are selected.
    pub fn marked(&self, body: &LayeredBody, number: usize, view: &View) -> Rgb {
        let is_marked = view.select.is_empty() || view.select.contains(number);
        self.of(body, number).mix(Palette::PALE, if is_marked { 0.0 } else { 0.68 })
    }

    /// Of the layers that are shown. `None` if there are none, or the overlay has a legend of its own.
    pub fn key(&self, shown_parts: &[ShownPart], view: &View) -> Option<Key> {
        if !matches!(view.overlay, Overlay::None | Overlay::Material | Overlay::Angle) {
            return None;
        }
        let of_body = |body| {
            LayeredBody::numbers(body)
                .filter(move |&number| {
                    let count = LayeredBody::numbers(body).count();
                    view.shows_layer(number, count) || view.winding(count).is_some_and(|(own, _)| own == number)
                })
                .map(move |number| (body, number))
        };
        let mut shown: Vec<(&LayeredBody, usize)> = bodies(shown_parts).flat_map(of_body).collect();
        if view.overlay == Overlay::Angle {
            shown.sort_by_key(|&(body, number)| {
                self.angles.iter().position(|&known| Some(known) == body.layers[number - 1].fibres)
            });
        }
        let mut entries: Vec<KeyEntry> = Vec::new();
        for (body, number) in shown {
            let layer = &body.layers[number - 1];
            let (colour, label) = match view.overlay {
                Overlay::Material => {
                    (self.of(body, number), layer.material.clone().unwrap_or_else(|| "not given".into()))
                }
                Overlay::Angle => {
                    (self.of(body, number), layer.fibres.as_ref().map_or_else(|| "no fibres".into(), Fibres::to_string))
                }
                _ => (self.marked(body, number, view), caption(layer, number)),
            };
            let short = if view.overlay == Overlay::None { number.to_string() } else { shortened(&label, 9) };
            let entry = KeyEntry { colour, label: shortened(&label, LONGEST_LABEL + 10), short };
            entries.extend((!entries.contains(&entry)).then_some(entry));
        }
        let title = match view.overlay {
            Overlay::Material => "Material",
            Overlay::Angle => "Fibre angle",
            _ => "Layer",
        };
        (!entries.is_empty()).then_some(Key { title, entries })
    }
}

/// Its number, its name unless that only repeats the number, and its angle.
pub fn caption(layer: &Layer, number: usize) -> String {
    let name = Some(&layer.name).filter(|name| **name != Layer::default_name(number)).or(layer.material.as_ref());
    let about: Vec<String> = name
        .map(|name| shortened(name, LONGEST_LABEL))
        .into_iter()
        .chain(layer.fibres.map(|fibres| fibres.to_string()))
        .collect();
    if about.is_empty() { number.to_string() } else { format!("{number} · {}", about.join(", ")) }
}

fn shortened(text: &str, most: usize) -> String {
    let text = one_line(text);
    if text.chars().count() <= most { text } else { text.chars().take(most - 1).chain(['…']).collect() }
}
