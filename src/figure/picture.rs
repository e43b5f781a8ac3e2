//! A finished picture: the ground, the drawn model and the marks, as pixels and as PNG.

use std::fmt::Write;

use resvg::{tiny_skia, usvg};

use super::{Anchor, Mark, Palette, Position, Rgb};
use crate::error::{Error, Result};
use crate::scene::Background;
use crate::words::as_xml;

/// Inter, by Rasmus Andersson: Latin, Greek and Cyrillic.
pub const FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    pub size: [u32; 2],
    /// sRGB with straight alpha, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// Lays the ground under the model, and the marks over it.
    pub fn finished(mut self, background: Background, marks: &[Mark]) -> Result<Self> {
        let failed = |cause: String| {
            Error::new(format!("the figure cannot be drawn: {cause}"), "Try a smaller size, or another title.")
        };
        let resolvers = usvg::Resolvers { font: &OneFont, ..usvg::Resolvers::default() };
        let tree = usvg::Tree::from_str(&svg(self.size, marks), &usvg::Options::default(), &resolvers)
            .map_err(|error| failed(error.to_string()))?;
        let mut layer =
            tiny_skia::Pixmap::new(self.size[0], self.size[1]).ok_or_else(|| failed("it has no size".into()))?;
        resvg::render(&tree, tiny_skia::Transform::identity(), &mut layer.as_mut());
        let [red, green, blue] = Palette::on(background).ground.0;
        let ground = [red, green, blue, if background == Background::Transparent { 0 } else { 255 }];
        for (pixel, mark) in self.pixels.iter_mut().zip(layer.pixels()) {
            *pixel = over(*pixel, ground);
            if mark.alpha() > 0 {
                let mark = mark.demultiply();
                *pixel = over([mark.red(), mark.green(), mark.blue(), mark.alpha()], *pixel);
            }
        }
        Ok(self)
    }

    pub fn png(&self, dots_per_inch: f64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0], self.size[1]);
        let per_metre = (dots_per_inch / 0.0254).round().clamp(1.0, 1e9) as u32;
        encoder.set_color(png::ColorType::Rgba);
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

fn svg([width, height]: [u32; 2], marks: &[Mark]) -> String {
    let paint = |Rgb([red, green, blue]): Rgb| format!("#{red:02x}{green:02x}{blue:02x}");
    let path = |points: &[Position]| points.iter().map(|[x, y]| format!("{x},{y} ")).collect::<String>();
    let mut svg =
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="Inter">"#);
    for (id, mark) in marks.iter().enumerate() {
        let _ = match mark {
            Mark::Line { points, width, colour } => {
                write!(
                    svg,
                    r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width}"/>"#,
                    path(points),
                    paint(*colour)
                )
            }
            Mark::Patch { corners, colour } => {
                write!(svg, r#"<polygon points="{}" fill="{}" />"#, path(corners), paint(*colour))
            }
            Mark::Gradient { top_left: [x, y], size: [width, height], colours } => {
                let stop = |(k, colour): (usize, &Rgb)| {
                    format!(
                        r#"<stop offset="{}" stop-color="{}"/>"#,
                        k as f64 / (colours.len() - 1) as f64,
                        paint(*colour)
                    )
                };
                let stops: String = colours.iter().enumerate().map(stop).collect();
                let _ =
                    write!(svg, r#"<linearGradient id="g{id}" x1="0" y1="1" x2="0" y2="0">{stops}</linearGradient>"#);
                write!(svg, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="url(#g{id})"/>"#)
            }
            Mark::Text { at: [x, y], text, size, anchor, colour } => {
                let (align, turn) = (
                    if *anchor == Anchor::Start { "start" } else { "middle" },
                    if *anchor == Anchor::Upright { -90 } else { 0 },
                );
                // Inter's digits are 0.727 of its size tall.
                let place = format!(
                    r#"transform="translate({x} {y}) rotate({turn})" y="{}" text-anchor="{align}""#,
                    0.3635 * size
                );
                write!(svg, r#"<text {place} font-size="{size}" fill="{}">{}</text>"#, paint(*colour), as_xml(text))
            }
        };
    }
    svg + "</svg>"
}
