//! A bounding-volume hierarchy over numbered boxes.

use rayon::prelude::*;

use super::bounds::Bounds;
use crate::geometry::primitives::Point;

/// A binary tree of bounding boxes, split at the median along the longest axis. An item is the index of its box.
#[derive(Debug, Clone)]
pub struct Bvh {
    /// The nodes in depth-first order, so that a branch is followed by its first child.
    nodes: Vec<(Bounds, Node)>,
}

/// What lies under one box of the tree: an item, or two subtrees.
#[derive(Debug, Clone, Copy)]
enum Node {
    Leaf { item: usize },
    Branch { second_child: usize },
}

impl Bvh {
    /// Builds the tree, in O(n log n) time.
    pub fn new(boxes: &[Bounds]) -> Self {
        let mut tree = Self { nodes: Vec::with_capacity(2 * boxes.len()) };
        let mut items: Vec<_> = boxes.iter().map(Bounds::centre).zip(0..).collect();
        if !items.is_empty() {
            tree.add_subtree(&mut items, boxes);
        }
        tree
    }

    /// Appends the subtree of `items`, each a centre and an index, and returns its box.
    fn add_subtree(&mut self, items: &mut [(Point, usize)], boxes: &[Bounds]) -> Bounds {
        if let [(_, item)] = *items {
            self.nodes.push((boxes[item], Node::Leaf { item }));
            return boxes[item];
        }
        let centres: Bounds = items.iter().map(|(centre, _)| *centre).collect();
        let axis = (centres.max - centres.min).imax();
        let half = items.len() / 2;
        items.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let slot = self.nodes.len();
        self.nodes.push((Bounds::EMPTY, Node::Branch { second_child: 0 }));
        let first = self.add_subtree(&mut items[..half], boxes);
        let second_child = self.nodes.len();
        let bounds = first.union(self.add_subtree(&mut items[half..], boxes));
        self.nodes[slot] = (bounds, Node::Branch { second_child });
        bounds
    }

    /// The least `cost` of any item, or `limit` if none is below it, by branch and bound.
    ///
    /// Both closures are given the best cost so far. If a box holds an item cheaper than that, its `bound` must be
    /// below it.
    pub fn minimise(
        &self,
        limit: f64,
        bound: impl Fn(&Bounds, f64) -> f64,
        mut cost: impl FnMut(usize, f64) -> f64,
    ) -> f64 {
        if self.nodes.is_empty() { limit } else { self.descend(0, limit, &bound, &mut cost) }
    }

    /// Searches the subtree at node `at`, the more promising child first, and returns the best cost.
    fn descend(
        &self,
        at: usize,
        mut best: f64,
        bound: &impl Fn(&Bounds, f64) -> f64,
        cost: &mut impl FnMut(usize, f64) -> f64,
    ) -> f64 {
        match self.nodes[at].1 {
            Node::Leaf { item } => best.min(cost(item, best)),
            Node::Branch { second_child } => {
                let mut children = [
                    (bound(&self.nodes[at + 1].0, best), at + 1),
                    (bound(&self.nodes[second_child].0, best), second_child),
                ];
                if children[1].0 < children[0].0 {
                    children.swap(0, 1);
                }
                for (lower_bound, child) in children {
                    if lower_bound < best {
                        best = self.descend(child, best, bound, cost);
                    }
                }
                best
            }
        }
    }

    /// Each pair of different items whose boxes overlap and that `is_wanted` accepts.
    ///
    /// The order does not depend on the number of threads.
    pub fn overlapping_pairs(&self, is_wanted: impl Fn(usize, usize) -> bool + Sync) -> Vec<[usize; 2]> {
        let under = |at: usize| {
            let mut pairs = Vec::new();
            if let Node::Branch { second_child } = self.nodes[at].1 {
                self.pairs_between(at + 1, second_child, &mut |a, b| pairs.extend(is_wanted(a, b).then_some([a, b])));
            }
            pairs
        };
        (0..self.nodes.len()).into_par_iter().with_max_len(256).flat_map_iter(under).collect()
    }

    /// Visits each overlapping pair with one item under node `a` and the other under node `b`.
    fn pairs_between(&self, a: usize, b: usize, visit: &mut impl FnMut(usize, usize)) {
        if !self.nodes[a].0.overlaps(&self.nodes[b].0) {
            return;
        }
        match (self.nodes[a].1, self.nodes[b].1) {
            (Node::Leaf { item: first }, Node::Leaf { item: second }) => visit(first, second),
            // Swapping the two makes the descent alternate between them.
            (Node::Branch { second_child }, _) => {
                self.pairs_between(b, a + 1, visit);
                self.pairs_between(b, second_child, visit);
            }
            (Node::Leaf { .. }, Node::Branch { .. }) => self.pairs_between(b, a, visit),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{ellipse, xy};

    #[test]
    fn branch_and_bound_finds_the_nearest_box_and_skips_most() {
        let boxes: Vec<Bounds> =
            ellipse(3.0, 1.0, 500).into_iter().map(|point| Bounds::from_iter([point]).padded(0.01)).collect();
        let distance = |bounds: &Bounds, _| bounds.distance_squared(xy(1.0, 0.7));
        let mut visits = 0;
        let found = Bvh::new(&boxes).minimise(f64::INFINITY, distance, |item, best| {
            visits += 1;
            distance(&boxes[item], best)
        });
        assert_eq!(found, boxes.iter().map(|bounds| distance(bounds, 0.0)).fold(f64::INFINITY, f64::min));
        assert!(visits < 20);
    }
}
