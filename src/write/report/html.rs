//! The page's markup. Whatever is not called markup here is escaped.

use base64::Engine;

use crate::analysis::Table;
use crate::figure::FONT;
use crate::text::as_xml;

const STYLE: &str = include_str!("../../../assets/report.css");

pub struct Figure {
    pub markup: String,
    pub caption: String,
    /// It takes the page's whole width, and not half.
    pub is_wide: bool,
}

#[derive(Default)]
pub struct Page {
    body: String,
    figures: usize,
    tables: usize,
}

pub fn data_url(kind: &str, bytes: &[u8]) -> String {
    format!("data:{kind};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

impl Page {
    pub fn push(&mut self, markup: &str) {
        self.body.extend([markup, "\n"]);
    }

    pub fn heading(&mut self, text: &str) {
        self.push(&format!("<h2>{}</h2>", as_xml(text)));
    }

    pub fn remark(&mut self, text: &str) {
        self.push(&format!("<p>{}</p>", as_xml(text)));
    }

    pub fn facts(&mut self, facts: impl Iterator<Item = (&'static str, String)>) {
        let rows: String =
            facts.map(|(label, value)| format!("<tr><th>{label}</th><td>{}</td></tr>\n", as_xml(&value))).collect();
        self.push(&format!("<table class=\"facts\">\n{rows}</table>"));
    }

    /// It is numbered if it has a caption.
    pub fn table(&mut self, caption: &str, table: &Table, class: &'static str) {
        let row = |tag: &str, cells: &Vec<String>| {
            let cell = |(text, &is_text): (&String, &bool)| {
                format!("<{tag}{}>{}</{tag}>", if is_text { " class=\"text\"" } else { "" }, as_xml(text))
            };
            format!("<tr>{}</tr>\n", cells.iter().zip(&table.is_text).map(cell).collect::<String>())
        };
        self.push(&format!("<table class=\"{class}{}\">", if table.rows.len() <= 24 { " short" } else { "" }));
        if !caption.is_empty() {
            self.tables += 1;
            self.push(&format!("<caption><b>Table {}.</b> {}</caption>", self.tables, as_xml(caption)));
        }
        let rows: String = table.rows.iter().map(|cells| row("td", cells)).collect();
        self.push(&format!("<thead>{}</thead><tbody>\n{rows}</tbody>", row("th", &table.header)));
        if table.total.iter().any(|cell| !cell.is_empty()) {
            self.push(&format!("<tbody class=\"total\">{}</tbody>", row("td", &table.total)));
        }
        self.push("</table>");
    }

    pub fn gallery(&mut self, figures: impl IntoIterator<Item = Figure>) {
        self.push("<div class=\"gallery\">");
        for Figure { markup, caption, is_wide } in figures {
            self.figures += 1;
            let class = if is_wide { "wide" } else { "half" };
            self.push(&format!(
                "<figure class=\"{class}\">{markup}<figcaption><b>Figure {}.</b> {}</figcaption></figure>",
                self.figures,
                as_xml(&caption)
            ));
        }
        self.push("</div>");
    }

    /// Its policy lets it load nothing and run nothing.
    pub fn finish(self, title: &str) -> String {
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">
<title>{}</title>
<style>
@font-face {{ font-family: Inter; src: url({}); }}
{STYLE}</style>
</head>
<body>
{}</body>
</html>
"#,
            as_xml(title),
            data_url("font/otf", FONT),
            self.body
        )
    }
}
