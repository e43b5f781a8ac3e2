//! Builds the report's HTML. Every text is escaped, except arguments and fields that are named `markup`.

use base64::Engine;

use crate::analysis::Table;
use crate::analysis::summary::Fact;
use crate::figure::FONT;
use crate::text::as_xml;

const STYLE: &str = include_str!("../../../assets/report.css");
/// A table with no more rows than this is kept on one page in print.
const MAX_UNBROKEN_ROWS: usize = 24;

/// A picture, drawing or chart with its caption.
pub struct HtmlFigure {
    /// An `<img>` or `<svg>` element.
    pub markup: String,
    /// The text under the figure, without its number.
    pub caption: String,
    /// Whether it takes the page's whole width, rather than half.
    pub is_wide: bool,
}

/// A page that is written from top to bottom, and numbers its figures and tables.
pub struct HtmlPage {
    title: String,
    body: String,
    figure_count: usize,
    table_count: usize,
}

/// Embeds a file in a URL, so that the page needs no other file.
pub fn data_url(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

impl HtmlPage {
    /// A page that holds only its title.
    pub fn new(title: String) -> Self {
        Self { body: format!("<h1>{}</h1>\n", as_xml(&title)), title, figure_count: 0, table_count: 0 }
    }

    fn push(&mut self, markup: &str) {
        self.body.extend([markup, "\n"]);
    }

    /// Starts a section.
    pub fn heading(&mut self, text: &str) {
        self.push(&format!("<h2>{}</h2>", as_xml(text)));
    }

    /// Adds a paragraph of plain text.
    pub fn paragraph(&mut self, text: &str) {
        self.push(&format!("<p>{}</p>", as_xml(text)));
    }

    /// Adds labels and their values, in two columns.
    pub fn facts(&mut self, facts: impl IntoIterator<Item = Fact>) {
        let rows: String = facts
            .into_iter()
            .map(|(label, value)| format!("<tr><th>{label}</th><td>{}</td></tr>\n", as_xml(&value)))
            .collect();
        self.push(&format!("<table class=\"facts\">\n{rows}</table>"));
    }

    /// Adds a table in the style of a CSS `class`. It is numbered if it has a caption.
    pub fn table(&mut self, caption: Option<&str>, table: &Table, class: &'static str) {
        let row = |tag: &str, cells: &Vec<String>| {
            let cell = |(text, &is_text): (&String, &bool)| {
                format!("<{tag}{}>{}</{tag}>", if is_text { " class=\"text\"" } else { "" }, as_xml(text))
            };
            format!("<tr>{}</tr>\n", cells.iter().zip(&table.is_text).map(cell).collect::<String>())
        };
        self.push(&format!(
            "<table class=\"{class}{}\">",
            if table.rows.len() <= MAX_UNBROKEN_ROWS { " short" } else { "" }
        ));
        if let Some(caption) = caption {
            self.table_count += 1;
            self.push(&format!("<caption><b>Table {}.</b> {}</caption>", self.table_count, as_xml(caption)));
        }
        let rows: String = table.rows.iter().map(|cells| row("td", cells)).collect();
        self.push(&format!("<thead>{}</thead><tbody>\n{rows}</tbody>", row("th", &table.header)));
        if table.total.iter().any(|cell| !cell.is_empty()) {
            self.push(&format!("<tbody class=\"total\">{}</tbody>", row("td", &table.total)));
        }
        self.push("</table>");
    }

    /// Adds numbered figures. Narrow ones stand two to a row.
    pub fn gallery(&mut self, figures: impl IntoIterator<Item = HtmlFigure>) {
        self.push("<div class=\"gallery\">");
        for HtmlFigure { markup, caption, is_wide } in figures {
            self.figure_count += 1;
            let class = if is_wide { "wide" } else { "half" };
            self.push(&format!(
                "<figure class=\"{class}\">{markup}<figcaption><b>Figure {}.</b> {}</figcaption></figure>",
                self.figure_count,
                as_xml(&caption)
            ));
        }
        self.push("</div>");
    }

    /// The whole document. Its content security policy lets it load nothing and run nothing.
    pub fn finish(self) -> String {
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
            as_xml(&self.title),
            data_url("font/otf", FONT),
            self.body
        )
    }
}
