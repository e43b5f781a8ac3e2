//! Gathers what was repaired or assumed, so that each finding is reported once for all the sections that it concerns.

use crate::model::{Finding, FindingKind};
use crate::text::numbered;

/// The findings of one blade, each with the numbers of its sections.
#[derive(Debug, Default)]
pub struct SectionFindings {
    gathered: Vec<(Finding, Vec<usize>)>,
}

impl SectionFindings {
    /// Records a change to the data of the section with this number.
    pub fn repair(&mut self, section: usize, text: impl Into<String>) {
        self.add(Finding::repair(text), Some(section));
    }

    /// Records a choice that the data of the section with this number left open.
    pub fn assumption(&mut self, section: usize, text: impl Into<String>) {
        self.add(Finding::assumption(text), Some(section));
    }

    /// Records a finding about the whole blade.
    pub fn about_all(&mut self, kind: FindingKind, text: impl Into<String>) {
        self.add(Finding { kind, text: text.into(), place: None }, None);
    }

    fn add(&mut self, finding: Finding, section: Option<usize>) {
        match self.gathered.iter_mut().find(|(other, _)| *other == finding) {
            Some((_, sections)) => sections.extend(section),
            None => self.gathered.push((finding, section.into_iter().collect())),
        }
    }

    /// The findings in the order of their first appearance, each prefixed with its sections.
    pub fn into_findings(self) -> Vec<Finding> {
        let with_sections = |(finding, sections): (Finding, Vec<usize>)| match sections[..] {
            [] => finding,
            _ => Finding { text: format!("{}: {}", numbered("section", &sections), finding.text), ..finding },
        };
        self.gathered.into_iter().map(with_sections).collect()
    }
}
