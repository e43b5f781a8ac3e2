//! Sorted numbers, among which a place is found without a search.

/// Its range is cut into even buckets, twice as many as it has values.
#[derive(Debug, Clone, PartialEq)]
pub struct SortedLookup {
    values: Vec<f64>,
    /// For each bucket and one more, how many values lie before it.
    firsts: Vec<u32>,
    buckets_per_unit: f64,
}

impl SortedLookup {
    /// There must be a value, and none may be less than the one before.
    pub fn new(values: Vec<f64>) -> Self {
        let count = 2 * values.len();
        let mut own = Self {
            buckets_per_unit: count as f64 / (values[values.len() - 1] - values[0]),
            firsts: vec![0; count + 1],
            values,
        };
        for k in 0..own.values.len() {
            let after = own.bucket(own.values[k]) + 1;
            own.firsts[after] += 1;
        }
        (0..count).for_each(|bucket| own.firsts[bucket + 1] += own.firsts[bucket]);
        own
    }

    /// It never falls as `t` rises, whatever the rounding, so the answers are exact.
    #[inline]
    fn bucket(&self, t: f64) -> usize {
        (((t - self.values[0]) * self.buckets_per_unit) as u32 as usize).min(self.firsts.len() - 2)
    }

    /// How many are no greater than `t`.
    #[inline]
    pub fn count_up_to(&self, t: f64) -> usize {
        let bucket = self.bucket(t);
        let (first, last) = (self.firsts[bucket] as usize, self.firsts[bucket + 1] as usize);
        match self.values.get(first) {
            Some(&only) if last - first < 2 => first + usize::from(only <= t),
            _ => first + self.values[first..last].partition_point(|&value| value <= t),
        }
    }

    /// The cell between two neighbours that holds `t`, or else the nearest.
    #[inline]
    pub fn cell(&self, t: f64) -> usize {
        self.count_up_to(t).clamp(1, self.values.len() - 1) - 1
    }

    /// As [`look_up`](super::spacing::look_up) with these keys.
    #[inline]
    pub fn look_up(&self, values: &[f64], key: f64) -> f64 {
        super::spacing::within_cell(self, values, self.cell(key), key)
    }
}

impl std::ops::Deref for SortedLookup {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values
    }
}
