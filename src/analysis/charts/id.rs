//! The stable names of the charts.

/// Identifies a chart, whichever part it is drawn for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChartId {
    /// A fitted profile with its input points, control polygon and curvature comb.
    ProfileFit,
    /// The distance of each input point from a fitted profile.
    ProfileResiduals,
    /// A blade's chord along its span.
    ChordSpan,
    /// A blade's maximum thickness along its span.
    ThicknessSpan,
    /// A blade's twist along its span.
    TwistSpan,
    /// A blade's section area along its span.
    AreaSpan,
    /// A plane curve that was densified: filled in smoothly between a few input points.
    Curve,
    /// A blade's sections from root to tip, laid flat over one another.
    Sections,
    /// One cut through a part, with its curvature comb.
    Section,
    /// The section area along a duct, or round a volute.
    PassageArea,
    /// A volute's section area over the radius of its centroid.
    PassageAOverR,
    /// One cut through a part's layers.
    LayerSection,
    /// The layers' thickness along the axis, stacked.
    LayerThickness,
    /// Each wound layer's fibre angle along the axis.
    LayerAngle,
    /// The distribution of a scan's deviations.
    ScanHistogram,
}

impl ChartId {
    /// Every chart, in the order in which a report shows them.
    pub const ALL: &[Self] = &[
        Self::ProfileFit,
        Self::ProfileResiduals,
        Self::ChordSpan,
        Self::ThicknessSpan,
        Self::TwistSpan,
        Self::AreaSpan,
        Self::Curve,
        Self::Sections,
        Self::Section,
        Self::PassageArea,
        Self::PassageAOverR,
        Self::LayerSection,
        Self::LayerThickness,
        Self::LayerAngle,
        Self::ScanHistogram,
    ];

    /// The name by which users ask for the chart. Scripts may rely on it, so it never changes.
    pub fn name(self) -> &'static str {
        match self {
            Self::ProfileFit => "profile-fit",
            Self::ProfileResiduals => "profile-residuals",
            Self::ChordSpan => "chord-span",
            Self::ThicknessSpan => "thickness-span",
            Self::TwistSpan => "twist-span",
            Self::AreaSpan => "area-span",
            Self::Curve => "curve",
            Self::Sections => "sections",
            Self::Section => "section",
            Self::PassageArea => "passage-area",
            Self::PassageAOverR => "passage-a-over-r",
            Self::LayerSection => "layer-section",
            Self::LayerThickness => "layer-thickness",
            Self::LayerAngle => "layer-angle",
            Self::ScanHistogram => "scan-histogram",
        }
    }

    /// Whether the chart shows one cut, which the user would choose, rather than the whole part.
    pub fn shows_one_cut(self) -> bool {
        matches!(self, Self::Section | Self::LayerSection)
    }
}
