//! The colour of each layer, and the key that explains those colours.

use crate::analysis::fields::{Categories, Category, Field};
use crate::figure::canvas::{Palette, Rgb};
use crate::figure::shown_part::ShownPart;
use crate::model::{Layer, LayeredBody};
use crate::scene::{Overlay, View};
use crate::text::one_line;

/// The numbers of characters after which a layer's name, a whole label, and a label beside a colour bar are cut short.
const MAX_NAME_LENGTH: usize = 26;
const MAX_LABEL_LENGTH: usize = 36;
const MAX_SHORT_LABEL_LENGTH: usize = 9;
/// How far a layer fades toward [`Palette::PALE`] while others are selected.
const UNSELECTED_FADE: f64 = 0.68;

/// The colours of the layers of all the bodies in a picture: by their number, or by the categories of a field.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct LayerColours {
    /// The field whose categories give the colours, if any.
    field: Option<&'static Field>,
    /// The categories that occur, in their own order or else in that of the layers.
    categories: Vec<Category>,
}

/// A legend that lists colours with their meanings.
#[derive(Debug, Clone, PartialEq)]
pub struct Key {
    pub title: &'static str,
    /// The entries from the bottom up.
    pub entries: Vec<KeyEntry>,
}

/// One colour of a [`Key`].
#[derive(Debug, Clone, PartialEq)]
pub struct KeyEntry {
    pub colour: Rgb,
    pub label: String,
    /// What stands for the label when there are too many entries to list.
    pub short_label: String,
}

fn bodies(shown_parts: &[ShownPart]) -> impl Iterator<Item = &LayeredBody> + Clone {
    shown_parts.iter().flat_map(|shown_part| &shown_part.layers).map(|mesh| &*mesh.body)
}

impl LayerColours {
    /// Layers are coloured by category if the overlay has categories, and has no values to draw on any of the bodies.
    pub fn new(shown_parts: &[ShownPart], view: &View) -> Self {
        let has_values = |shown_part: &ShownPart| {
            let layers = shown_part.layers.as_ref();
            layers.zip(view.sampler(&shown_part.part)).is_some_and(|(mesh, sampler)| sampler.has_values_on(mesh))
        };
        let field =
            view.overlay.field().filter(|field| field.categories.is_some() && !shown_parts.iter().any(has_values));
        let mut colours = Self { field, categories: Vec::new() };
        for layer in bodies(shown_parts).flat_map(|body| &body.layers) {
            let new = colours.category(layer).filter(|category| !colours.categories.contains(category));
            colours.categories.extend(new);
        }
        colours.categories.sort_by(|a, b| a.sort_key.partial_cmp(&b.sort_key).unwrap_or(std::cmp::Ordering::Equal));
        colours
    }

    fn grouping(&self) -> Option<Categories> {
        self.field?.categories
    }

    fn category(&self, layer: &Layer) -> Option<Category> {
        (self.grouping()?.of)(layer)
    }

    fn category_index(&self, layer: &Layer) -> Option<usize> {
        let category = self.category(layer)?;
        self.categories.iter().position(|known| *known == category)
    }

    fn is_ordered(&self) -> bool {
        self.categories.iter().any(|category| category.sort_key.is_some())
    }

    /// The colour of layer `number`, counted from 1.
    pub fn of(&self, body: &LayeredBody, number: usize) -> Rgb {
        match self.category_index(&body.layers[number - 1]) {
            _ if self.field.is_none() => Palette::layer(number - 1, body.layers.len()),
            Some(index) if self.is_ordered() => Palette::ordered(index, self.categories.len()),
            Some(index) => Palette::layer(index, self.categories.len()),
            None => Palette::PLAIN_LAYER,
        }
    }

    /// The colour of layer `number`, made pale if the view selects other layers and not this one.
    pub fn highlighted(&self, body: &LayeredBody, number: usize, view: &View) -> Rgb {
        let is_highlighted = view.select.is_empty() || view.select.contains(number);
        self.of(body, number).mix(Palette::PALE, if is_highlighted { 0.0 } else { UNSELECTED_FADE })
    }

    /// The key to the layers that are shown. `None` if there are none, or the overlay has another kind of legend.
    pub fn key(&self, shown_parts: &[ShownPart], view: &View) -> Option<Key> {
        if self.field.is_none() && view.overlay != Overlay::None {
            return None;
        }
        let is_shown = |&(body, number): &(&LayeredBody, usize)| {
            let count = body.layers.len();
            view.shows_layer(number, count) || view.winding(count).is_some_and(|(winding, _)| winding == number)
        };
        let layers = bodies(shown_parts).flat_map(|body| body.numbers().map(move |number| (body, number)));
        let mut shown: Vec<(&LayeredBody, usize)> = layers.filter(is_shown).collect();
        if self.is_ordered() {
            shown.sort_by_cached_key(|&(body, number)| self.category_index(&body.layers[number - 1]));
        }
        let mut entries: Vec<KeyEntry> = Vec::new();
        for entry in shown.into_iter().map(|(body, number)| self.entry(body, number, view)) {
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
        (!entries.is_empty()).then_some(Key { title: self.field.map_or("Layer", |field| field.name), entries })
    }

    fn entry(&self, body: &LayeredBody, number: usize, view: &View) -> KeyEntry {
        let layer = &body.layers[number - 1];
        let Some(grouping) = self.grouping() else {
            let label = shortened(&layer_caption(layer, number), MAX_LABEL_LENGTH);
            return KeyEntry { colour: self.highlighted(body, number, view), label, short_label: number.to_string() };
        };
        let label = self.category(layer).map_or(grouping.missing_label.to_owned(), |category| category.label);
        KeyEntry {
            colour: self.of(body, number),
            label: shortened(&label, MAX_LABEL_LENGTH),
            short_label: shortened(&label, MAX_SHORT_LABEL_LENGTH),
        }
    }
}

/// A layer in a few words: its number, its name or else its material, and its fibre angle.
pub fn layer_caption(layer: &Layer, number: usize) -> String {
    let name = Some(&layer.name).filter(|name| **name != Layer::default_name(number)).or(layer.material.as_ref());
    let name = name.map(|name| shortened(name, MAX_NAME_LENGTH));
    let facts: Vec<String> = name.into_iter().chain(layer.fibres.map(|fibres| fibres.to_string())).collect();
    if facts.is_empty() { number.to_string() } else { format!("{number} · {}", facts.join(", ")) }
}

/// The text on one line, ending in an ellipsis if it has more than `max_length` characters.
fn shortened(text: &str, max_length: usize) -> String {
    let text = one_line(text);
    if text.chars().count() <= max_length { text } else { text.chars().take(max_length - 1).chain(['…']).collect() }
}
