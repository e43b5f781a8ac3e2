//! Tables of formatted text, as the window, the report and `info` show them.

use crate::text::decimals_for;

/// A table whose cells are already formatted.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    /// The title of each column.
    pub header: Vec<String>,
    /// The cells, row by row. A cell with no value is empty.
    pub rows: Vec<Vec<String>>,
    /// A last row, with the sums of the columns that have one.
    pub total: Vec<String>,
    /// For each column, whether it holds words rather than numbers, and so is aligned to the left.
    pub is_text: Vec<bool>,
}

/// One column of a [`Table`] that is being put together.
pub(crate) struct Column {
    pub title: String,
    pub is_text: bool,
    /// The column's cell in the last row.
    pub total: String,
    pub cells: Vec<Option<String>>,
}

impl Column {
    /// A column of values that are shown as they print, aligned to the right.
    pub fn new(title: &str, cells: impl Iterator<Item = Option<impl ToString>>) -> Self {
        Self {
            title: title.to_owned(),
            is_text: false,
            total: String::new(),
            cells: cells.map(|cell| Some(cell?.to_string())).collect(),
        }
    }

    /// A column of numbers, all with the decimals that give the smallest of them `digits` significant digits.
    ///
    /// With `has_total`, their sum is shown too, unless a value is missing.
    pub fn numbers(
        title: &str,
        digits: usize,
        has_total: bool,
        values: impl Iterator<Item = Option<f64>> + Clone,
    ) -> Self {
        let decimals = decimals_for(values.clone().flatten().map(f64::abs), digits);
        // A value that rounds to zero is written without its sign.
        let text = |value: f64| {
            Some(format!("{value:.decimals$}"))
                .filter(|text| text.contains(|digit| ('1'..='9').contains(&digit)))
                .unwrap_or_else(|| format!("{:.decimals$}", 0.0))
        };
        let total = values.clone().sum::<Option<f64>>().filter(|_| has_total).map(text).unwrap_or_default();
        Self { total, ..Self::new(title, values.map(|value| value.map(text))) }
    }

    /// A column of words, aligned to the left.
    pub fn words(title: &str, cells: impl Iterator<Item = impl ToString>) -> Self {
        Self { is_text: true, ..Self::new(title, cells.map(Some)) }
    }
}

impl Table {
    /// Puts columns side by side. A column in which no row has a value is left out.
    pub(crate) fn of_columns(mut columns: Vec<Column>) -> Self {
        columns.retain(|column| column.cells.iter().any(Option::is_some));
        Self {
            header: columns.iter().map(|column| column.title.clone()).collect(),
            rows: (0..columns.first().map_or(0, |column| column.cells.len()))
                .map(|k| columns.iter().map(|column| column.cells[k].clone().unwrap_or_default()).collect())
                .collect(),
            total: columns.iter().map(|column| column.total.clone()).collect(),
            is_text: columns.iter().map(|column| column.is_text).collect(),
        }
    }
}
