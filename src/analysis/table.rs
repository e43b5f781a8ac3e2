//! Tables as text for people.

use crate::text::decimals_for;

/// A column that no row has a value for is left out.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub total: Vec<String>,
    /// For each column: it holds words, and not numbers.
    pub is_text: Vec<bool>,
}

pub(crate) struct Column {
    pub title: String,
    pub is_text: bool,
    pub total: String,
    pub cells: Vec<Option<String>>,
}

impl Column {
    pub fn new(title: &str, cells: impl Iterator<Item = Option<impl ToString>>) -> Self {
        Self {
            title: title.to_owned(),
            is_text: false,
            total: String::new(),
            cells: cells.map(|cell| Some(cell?.to_string())).collect(),
        }
    }

    /// Its least value has `digits` significant digits.
    pub fn numbers(
        title: &str,
        digits: usize,
        has_total: bool,
        values: impl Iterator<Item = Option<f64>> + Clone,
    ) -> Self {
        let decimals = decimals_for(values.clone().flatten().map(f64::abs), digits);
        let text = |value: f64| {
            Some(format!("{value:.decimals$}"))
                .filter(|text| text.contains(|digit| ('1'..='9').contains(&digit)))
                .unwrap_or_else(|| format!("{:.decimals$}", 0.0))
        };
        let total = values.clone().sum::<Option<f64>>().filter(|_| has_total).map(text).unwrap_or_default();
        Self { total, ..Self::new(title, values.map(|value| value.map(text))) }
    }

    pub fn words(title: &str, cells: impl Iterator<Item = impl ToString>) -> Self {
        Self { is_text: true, ..Self::new(title, cells.map(Some)) }
    }
}

impl Table {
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
