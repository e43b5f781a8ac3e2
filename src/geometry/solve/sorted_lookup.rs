//! Sorted numbers, among which a value is located in about constant time.

/// A sorted list with an index of equal buckets, twice as many as it has values. It dereferences to the list.
#[derive(Debug, Clone, PartialEq)]
pub struct SortedLookup {
    values: Vec<f64>,
    /// For each bucket and one more, how many values lie before it.
    bucket_starts: Vec<u32>,
    buckets_per_unit: f64,
}

impl SortedLookup {
    /// Indexes `values`, which must not be empty and must never decrease.
    pub fn new(values: Vec<f64>) -> Self {
        let count = 2 * values.len();
        let mut lookup = Self {
            buckets_per_unit: count as f64 / (values[values.len() - 1] - values[0]),
            bucket_starts: vec![0; count + 1],
            values,
        };
        for k in 0..lookup.values.len() {
            let after = lookup.bucket(lookup.values[k]) + 1;
            lookup.bucket_starts[after] += 1;
        }
        (0..count).for_each(|bucket| lookup.bucket_starts[bucket + 1] += lookup.bucket_starts[bucket]);
        lookup
    }

    /// The bucket of `t`. It never decreases as `t` increases, whatever the rounding, so the answers are exact.
    #[inline]
    fn bucket(&self, t: f64) -> usize {
        (((t - self.values[0]) * self.buckets_per_unit) as u32 as usize).min(self.bucket_starts.len() - 2)
    }

    /// How many values are no greater than `t`.
    #[inline]
    pub fn count_up_to(&self, t: f64) -> usize {
        let bucket = self.bucket(t);
        let (first, last) = (self.bucket_starts[bucket] as usize, self.bucket_starts[bucket + 1] as usize);
        match self.values.get(first) {
            Some(&only) if last - first < 2 => first + usize::from(only <= t),
            _ => first + self.values[first..last].partition_point(|&value| value <= t),
        }
    }

    /// The index `i` such that `t` lies between values `i` and `i + 1`, or else that of the nearest such interval.
    #[inline]
    pub fn cell(&self, t: f64) -> usize {
        self.count_up_to(t).clamp(1, self.values.len() - 1) - 1
    }

    /// Interpolates `values` linearly, with this list as their keys, as [`look_up`](super::spacing::look_up) does.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeated_values_and_the_ends_are_counted_exactly() {
        let lookup = SortedLookup::new(vec![0.0, 1.0, 1.0, 1.001, 9.0]);
        assert_eq!([-1.0, 0.0, 1.0, 5.0, 9.0].map(|t| lookup.count_up_to(t)), [0, 1, 3, 4, 5]);
        assert_eq!([-1.0, 1.0, 99.0].map(|t| lookup.cell(t)), [0, 2, 3]);
    }
}
