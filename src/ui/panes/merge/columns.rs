//! Shares the width of the merge table among its columns.

/// In a narrower column than this, a path would wrap into crumbs.
const LEAST_WRAPPING_WIDTH: f32 = 120.0;

#[derive(Debug, PartialEq)]
pub struct Columns {
    /// Each key has a line of its own, and no column.
    pub has_key_above: bool,
    pub widths: Vec<f32>,
}

impl Columns {
    /// `natural` has the widths at which nothing wraps, that of the keys first. No key wraps.
    pub fn fit(natural: &[f32], room: f32) -> Self {
        let key = natural[0];
        let values = &natural[1..];
        let beside_key = share(values, room - key);
        let mut pairs = beside_key.iter().zip(values);
        if pairs.any(|(&width, &wanted)| width < wanted.min(LEAST_WRAPPING_WIDTH)) {
            return Self {
                has_key_above: true,
                widths: share(values, room),
            };
        }
        Self {
            has_key_above: false,
            widths: [vec![key], beside_key].concat(),
        }
    }
}

/// A narrow column gets what it wants, and the wide ones share the rest evenly.
fn share(wanted: &[f32], room: f32) -> Vec<f32> {
    let spare = room - wanted.iter().sum::<f32>();
    if spare >= 0.0 {
        let extra = spare / wanted.len() as f32;
        return wanted.iter().map(|width| width + extra).collect();
    }
    let mut ascending = wanted.to_vec();
    ascending.sort_by(f32::total_cmp);
    let mut left = room;
    let mut limit = 0.0;
    for (index, width) in ascending.into_iter().enumerate() {
        limit = left / (wanted.len() - index) as f32;
        if width > limit {
            break;
        }
        left -= width;
    }
    wanted.iter().map(|width| width.min(limit)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_column_leaves_its_room_to_the_long_ones() {
        let columns = Columns::fit(&[100.0, 40.0, 500.0, 300.0], 540.0);
        assert_eq!(columns.widths, [100.0, 40.0, 200.0, 200.0]);
    }

    #[test]
    fn spare_room_is_spread() {
        let columns = Columns::fit(&[100.0, 40.0, 60.0], 300.0);
        assert_eq!(columns.widths, [100.0, 90.0, 110.0]);
    }

    #[test]
    fn the_keys_move_above_values_that_would_be_cramped() {
        let columns = Columns::fit(&[150.0, 200.0, 200.0], 300.0);
        assert!(columns.has_key_above);
        assert_eq!(columns.widths, [150.0, 150.0]);
    }
}
