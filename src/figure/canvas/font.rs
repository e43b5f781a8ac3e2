//! The one font of all figures, and how wide text is in it.

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

/// The font Inter, by Rasmus Andersson. It has Latin, Greek and Cyrillic letters.
pub const FONT: &[u8] = include_bytes!("../../../assets/fonts/Inter-Regular.otf");

/// The width of each character at a font size of 1, or `None` for one that the font lacks.
fn advances(text: &str) -> impl Iterator<Item = Option<f64>> {
    let font = FontRef::new(FONT)
        .ok()
        .map(|font| (font.charmap(), font.glyph_metrics(Size::new(1024.0), LocationRef::default())));
    text.chars().map(move |letter| {
        let (glyphs, metrics) = font.as_ref()?;
        Some(f64::from(metrics.advance_width(glyphs.map(letter)?)?) / 1024.0)
    })
}

/// The width of text at a font size. It leaves out kerning, so the true width is the same or a little less.
pub fn text_width(text: &str, size: f64) -> f64 {
    size * advances(text).map(|advance| advance.unwrap_or(1.0)).sum::<f64>()
}

/// The characters of the text that the font lacks, and that are therefore drawn as boxes.
pub fn missing_letters(text: &str) -> String {
    text.chars().zip(advances(text)).filter(|(_, advance)| advance.is_none()).map(|(letter, _)| letter).collect()
}
