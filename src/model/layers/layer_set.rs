//! A choice of layers, as people write it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A set of layer numbers, counted from 1. It parses from text such as `1-3,7`, `5-` (the fifth and all later ones),
/// `all` or `none`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct LayerSet(Vec<Run>);

/// The first and the last of some consecutive numbers. With no last, the run goes on to the outermost layer.
type Run = (usize, Option<usize>);

impl LayerSet {
    /// Whether the layer with this number is chosen.
    pub fn contains(&self, number: usize) -> bool {
        self.0.iter().any(|&(first, last)| first <= number && last.is_none_or(|last| number <= last))
    }

    /// Whether no layer is chosen.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The highest number that is written in the set, which is 5 for `5-`.
    pub fn highest(&self) -> usize {
        self.0.iter().map(|&(first, last)| last.unwrap_or(first)).max().unwrap_or(0)
    }
}

impl FromIterator<usize> for LayerSet {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        let numbers: Vec<usize> = numbers.into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        Self(numbers.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run.last().copied())).collect())
    }
}

impl FromStr for LayerSet {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |word: &str| word.trim().parse().ok().filter(|&number: &usize| number > 0);
        let run = |item: &str| match item.split_once(['-', '–']) {
            None => number(item).map(|only| (only, Some(only))),
            Some((first, last)) if last.trim().is_empty() => Some((number(first)?, None)),
            Some((first, last)) => Some((number(first)?.min(number(last)?), number(first).max(number(last)))),
        };
        match text.trim().to_lowercase().as_str() {
            "none" => Ok(Self::default()),
            "all" => Ok(Self(vec![(1, None)])),
            list => list
                .split(',')
                .map(run)
                .collect::<Option<_>>()
                .map(Self)
                .ok_or_else(|| format!("\"{text}\" is not a choice of layers such as 1-3,7; they count from 1")),
        }
    }
}

impl fmt::Display for LayerSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let run = |&(first, last): &(usize, Option<usize>)| match last {
            Some(last) if last == first => first.to_string(),
            Some(last) => format!("{first}-{last}"),
            None => format!("{first}-"),
        };
        f.write_str(&if self.is_empty() { "none".into() } else { self.0.iter().map(run).collect::<Vec<_>>().join(",") })
    }
}

crate::text::as_text!(LayerSet);
