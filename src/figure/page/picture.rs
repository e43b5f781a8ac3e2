//! A finished picture in pixels: the background, the drawn model and the marks over it, and its encoding as PNG.

use rayon::prelude::*;
use resvg::{tiny_skia, usvg};

use crate::error::{Error, Result};
use crate::figure::canvas::{FONT, Mark, Palette, svg};
use crate::scene::Background;

/// Marks are drawn on this many rows at a time, so that a large picture is not held in memory twice.
const STRIP_HEIGHT: usize = 256;
/// A picture with more pixels than this is compressed less, and so faster.
const MANY_PIXELS: usize = 64_000_000;

/// An image in memory.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    /// The width and the height in pixels.
    pub size: [u32; 2],
    /// The pixels in sRGB with straight alpha, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// A picture that is transparent all over.
    pub fn transparent(size: [u32; 2]) -> Self {
        Self { size, pixels: vec![[0; 4]; size[0] as usize * size[1] as usize] }
    }

    /// Copies in an image of this `width`, with its upper left corner at a position. It must fit.
    pub fn paste(&mut self, [left, top]: [u32; 2], width: u32, pixels: &[[u8; 4]]) {
        let rows = self.pixels.chunks_mut(self.size[0] as usize).skip(top as usize);
        rows.zip(pixels.chunks(width as usize))
            .for_each(|(target, row)| target[left as usize..][..row.len()].copy_from_slice(row));
    }

    /// Lays the background under what has been drawn, and the marks over it.
    pub fn finished(mut self, background: Background, marks: &[Mark]) -> Result<Self> {
        let failed = |cause: String| {
            Error::new(format!("the figure cannot be drawn: {cause}"), "Try a smaller size, or another title.")
        };
        let [width, height] = self.size;
        let resolvers = usvg::Resolvers { font: &OneFont, ..usvg::Resolvers::default() };
        let text = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="Inter">{}</svg>"#,
            svg::elements(marks)
        );
        let tree = usvg::Tree::from_str(&text, &usvg::Options::default(), &resolvers)
            .map_err(|error| failed(error.to_string()))?;
        let [red, green, blue] = Palette::on(background).background.0;
        let background_pixel = [red, green, blue, if background == Background::Transparent { 0 } else { 255 }];
        let finish = |(strip, pixels): (usize, &mut [[u8; 4]])| {
            let mut marks_image = tiny_skia::Pixmap::new(width, pixels.len() as u32 / width)
                .ok_or_else(|| failed("it has no size".into()))?;
            resvg::render(
                &tree,
                tiny_skia::Transform::from_translate(0.0, -((strip * STRIP_HEIGHT) as f32)),
                &mut marks_image.as_mut(),
            );
            for (pixel, mark) in pixels.iter_mut().zip(marks_image.pixels()) {
                *pixel = over(*pixel, background_pixel);
                if mark.alpha() > 0 {
                    let mark = mark.demultiply();
                    *pixel = over([mark.red(), mark.green(), mark.blue(), mark.alpha()], *pixel);
                }
            }
            Ok::<(), Error>(())
        };
        self.pixels.par_chunks_mut(STRIP_HEIGHT * width as usize).enumerate().try_for_each(finish)?;
        Ok(self)
    }

    /// The bytes of a PNG file, which states its resolution so that it is printed at the right size.
    pub fn png(&self, dots_per_inch: f64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0], self.size[1]);
        let per_metre = (dots_per_inch / 0.0254).round().clamp(1.0, 1e9) as u32;
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_deflate_compression(match self.pixels.len() > MANY_PIXELS {
            true => png::DeflateCompression::FdeflateUltraFast,
            false => png::DeflateCompression::Level(3),
        });
        encoder.set_filter(png::Filter::Up);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()).and_then(|()| writer.finish()));
        written.map_err(|error| Error::new(format!("the PNG cannot be made: {error}"), "Try a smaller size."))?;
        Ok(bytes)
    }
}

/// Gives the built-in font for all text and never a system font, so that a figure is the same on every machine.
struct OneFont;

impl usvg::FontResolver for OneFont {
    fn select_font(&self, _: &usvg::Font) -> Option<usvg::FontKey> {
        Some(usvg::FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, _: usvg::FontKey) -> Option<usvg::FontData> {
        Some(usvg::FontData::new(FONT, 0))
    }
}

/// Porter and Duff's "over" operator, for pixels with straight alpha.
fn over(top: [u8; 4], under: [u8; 4]) -> [u8; 4] {
    match top[3] {
        0 => under,
        255 => top,
        _ => {
            let top_weight = f32::from(top[3]) / 255.0;
            let under_weight = f32::from(under[3]) / 255.0 * (1.0 - top_weight);
            let [red, green, blue] = [0, 1, 2].map(|k| {
                (f32::from(top[k]) * top_weight + f32::from(under[k]) * under_weight) / (top_weight + under_weight)
            });
            [red, green, blue, 255.0 * (top_weight + under_weight)].map(|value| value.round() as u8)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_translucent_pixel_keeps_its_colour_over_nothing_and_blends_over_a_colour() {
        assert_eq!(over([200, 100, 0, 51], [0; 4]), [200, 100, 0, 51]);
        assert_eq!(over([200, 100, 0, 51], [100, 100, 100, 255]), [120, 100, 80, 255]);
    }
}
