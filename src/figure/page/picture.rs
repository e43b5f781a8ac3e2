//! A finished picture: the ground, the drawn model and the marks, as pixels and as PNG.

use rayon::prelude::*;
use resvg::{tiny_skia, usvg};

use crate::error::{Error, Result};
use crate::figure::canvas::{FONT, Mark, Palette, svg};
use crate::scene::Background;

/// The rows on which marks are drawn at a time, so that a large picture is not held twice.
const STRIP: usize = 256;
/// A picture of more pixels is compressed less, and faster.
const LARGE: usize = 64_000_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    pub size: [u32; 2],
    /// sRGB with straight alpha, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// With nothing on it, not even a ground.
    pub fn clear(size: [u32; 2]) -> Self {
        Self { size, pixels: vec![[0; 4]; size[0] as usize * size[1] as usize] }
    }

    /// Copies in rows of pixels that are `width` long. They must fit.
    pub fn paste(&mut self, [left, top]: [u32; 2], width: u32, pixels: &[[u8; 4]]) {
        let rows = self.pixels.chunks_mut(self.size[0] as usize).skip(top as usize);
        rows.zip(pixels.chunks(width as usize))
            .for_each(|(own, row)| own[left as usize..][..row.len()].copy_from_slice(row));
    }

    /// Lays the ground under the model, and the marks over it.
    pub fn finished(mut self, background: Background, marks: &[Mark]) -> Result<Self> {
        let failed = |cause: String| {
            Error::new(format!("the figure cannot be drawn: {cause}"), "Try a smaller size, or another title.")
        };
        let ([width, height], resolvers) =
            (self.size, usvg::Resolvers { font: &OneFont, ..usvg::Resolvers::default() });
        let text = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="Inter">{}</svg>"#,
            svg::elements(marks)
        );
        let tree = usvg::Tree::from_str(&text, &usvg::Options::default(), &resolvers)
            .map_err(|error| failed(error.to_string()))?;
        let [red, green, blue] = Palette::on(background).background.0;
        let ground = [red, green, blue, if background == Background::Transparent { 0 } else { 255 }];
        let finish = |(strip, pixels): (usize, &mut [[u8; 4]])| {
            let mut layer = tiny_skia::Pixmap::new(width, pixels.len() as u32 / width)
                .ok_or_else(|| failed("it has no size".into()))?;
            resvg::render(
                &tree,
                tiny_skia::Transform::from_translate(0.0, -((strip * STRIP) as f32)),
                &mut layer.as_mut(),
            );
            for (pixel, mark) in pixels.iter_mut().zip(layer.pixels()) {
                *pixel = over(*pixel, ground);
                if mark.alpha() > 0 {
                    let mark = mark.demultiply();
                    *pixel = over([mark.red(), mark.green(), mark.blue(), mark.alpha()], *pixel);
                }
            }
            Ok::<(), Error>(())
        };
        self.pixels.par_chunks_mut(STRIP * width as usize).enumerate().try_for_each(finish)?;
        Ok(self)
    }

    pub fn png(&self, dots_per_inch: f64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0], self.size[1]);
        let per_metre = (dots_per_inch / 0.0254).round().clamp(1.0, 1e9) as u32;
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_deflate_compression(match self.pixels.len() > LARGE {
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

/// No system font is ever used, so a figure is the same on every machine.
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

fn over(top: [u8; 4], under: [u8; 4]) -> [u8; 4] {
    match top[3] {
        0 => under,
        255 => top,
        _ => {
            let own = f32::from(top[3]) / 255.0;
            let through = f32::from(under[3]) / 255.0 * (1.0 - own);
            let [red, green, blue] =
                [0, 1, 2].map(|k| (f32::from(top[k]) * own + f32::from(under[k]) * through) / (own + through));
            [red, green, blue, 255.0 * (own + through)].map(|value| value.round() as u8)
        }
    }
}
