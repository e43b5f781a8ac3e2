//! What was repaired or assumed, gathered so that each sentence is said once for all its sections.

use crate::model::{Finding, FindingKind};
use crate::text::numbered;

#[derive(Debug, Default)]
pub struct Notes {
    gathered: Vec<(Finding, Vec<usize>)>,
}

impl Notes {
    pub fn repair(&mut self, section: usize, text: impl Into<String>) {
        self.add(Finding::repair(text), Some(section));
    }

    pub fn assumption(&mut self, section: usize, text: impl Into<String>) {
        self.add(Finding::assumption(text), Some(section));
    }

    pub fn about_all(&mut self, kind: FindingKind, text: impl Into<String>) {
        self.add(Finding { kind, text: text.into(), place: None }, None);
    }

    fn add(&mut self, finding: Finding, section: Option<usize>) {
        match self.gathered.iter_mut().find(|(known, _)| *known == finding) {
            Some((_, sections)) => sections.extend(section),
            None => self.gathered.push((finding, section.into_iter().collect())),
        }
    }

    pub fn into_findings(self) -> Vec<Finding> {
        let placed = |(finding, sections): (Finding, Vec<usize>)| match sections[..] {
            [] => finding,
            _ => Finding { text: format!("{}: {}", numbered("section", &sections), finding.text), ..finding },
        };
        self.gathered.into_iter().map(placed).collect()
    }
}
