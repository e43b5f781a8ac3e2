//! What is said of a blade from noisy points.

use serde::Serialize;

use crate::model::{BladeFit, Units};
use crate::text::{coordinates, significant};

#[derive(Serialize)]
pub struct FittingReport {
    noise: f64,
    sides: [SideReport; 2],
    outliers: Vec<OutlierReport>,
}

#[derive(Serialize)]
struct SideReport {
    name: &'static str,
    pieces: [usize; 4],
    h: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    correction: Option<f64>,
    #[serde(skip)]
    summary: String,
}

#[derive(Serialize)]
struct OutlierReport {
    set: String,
    line: usize,
    point: [f64; 3],
    distance: f64,
}

impl FittingReport {
    pub fn of(fitting: &BladeFit) -> Self {
        let side = |k: usize| {
            let own = &fitting.sides[k];
            let pieces = own.pieces.map(|count| count.to_string()).join(", ");
            let summary = format!("arcs of {pieces} pieces; {}", own.model());
            SideReport {
                name: ["suction", "pressure"][k],
                pieces: own.pieces,
                h: own.descent.clone(),
                correction: own.freedom,
                summary,
            }
        };
        let outliers = fitting.outliers.iter().map(|own| OutlierReport {
            set: own.set.clone(),
            line: own.line,
            point: own.point.into(),
            distance: own.distance,
        });
        Self { noise: fitting.noise, sides: [0, 1].map(side), outliers: outliers.collect() }
    }

    pub fn rows(&self, units: Units) -> impl Iterator<Item = (&'static str, Option<String>)> {
        let noise = ("noise", Some(format!("{} {units}, estimated without the outliers", significant(self.noise, 2))));
        [noise].into_iter().chain(self.sides.iter().map(|side| (side.name, Some(side.summary.clone()))))
    }

    pub fn outlier_list(&self, units: Units) -> String {
        let row = |own: &OutlierReport| {
            format!(
                "  {:>7}  {:<15}  {:>9}  {}\n",
                own.line,
                own.set,
                significant(own.distance, 3),
                coordinates(own.point.into())
            )
        };
        let rows: String = self.outliers.iter().map(row).collect();
        if rows.is_empty() {
            rows
        } else {
            format!("\n  Outliers, in {units}\n  {:>7}  {:<15}  {:>9}  point\n{rows}", "line", "set", "distance")
        }
    }
}
