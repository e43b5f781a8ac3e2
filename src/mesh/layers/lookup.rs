//! Going between values and fractional indices in a table, such as between a parameter and a row of a grid.

/// A table's value at a fractional index, by linear interpolation. The table needs two entries or more.
pub fn between(values: &[f64], index: f64) -> f64 {
    let below = (index as usize).min(values.len() - 2);
    values[below] + (values[below + 1] - values[below]) * (index - below as f64)
}

/// The fractional index at which an increasing table has `value`, clamped to the table's ends.
pub fn index_of(values: &[f64], value: f64) -> f64 {
    let below = values[1..values.len() - 1].partition_point(|&known| known <= value);
    let step = (values[below + 1] - values[below]).max(f64::MIN_POSITIVE);
    below as f64 + ((value - values[below]) / step).clamp(0.0, 1.0)
}

/// The fractional index of `value` in an increasing table, which is continued beyond each end at its step there.
pub fn extrapolated_index_of(values: &[f64], value: f64) -> f64 {
    let last = values.len() - 1;
    index_of(values, value)
        + (value - values[0]).min(0.0) / (values[1] - values[0])
        + (value - values[last]).max(0.0) / (values[last] - values[last - 1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_index_leads_back_to_its_value_and_is_clamped_or_extrapolated_outside() {
        let table = [1.0, 2.0, 6.0, 8.0];
        for value in [1.0, 1.25, 2.0, 5.0, 8.0] {
            assert_eq!(between(&table, index_of(&table, value)), value);
        }
        assert_eq!([0.5, 11.0].map(|value| index_of(&table, value)), [0.0, 3.0]);
        assert_eq!([0.5, 11.0].map(|value| extrapolated_index_of(&table, value)), [-0.5, 4.5]);
    }
}
