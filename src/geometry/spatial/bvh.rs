//! A bounding-volume hierarchy over numbered boxes.

use rayon::prelude::*;

use super::bounds::Bounds;
use crate::geometry::primitives::Point;

#[derive(Debug, Clone)]
pub struct Bvh {
    /// Depth first: a branch is followed by its first child.
    nodes: Vec<(Bounds, Node)>,
}

#[derive(Debug, Clone, Copy)]
enum Node {
    Leaf { item: usize },
    Branch { second_child: usize },
}

impl Bvh {
    pub fn new(boxes: &[Bounds]) -> Self {
        let mut tree = Self { nodes: Vec::with_capacity(2 * boxes.len()) };
        let mut items: Vec<_> = boxes.iter().map(Bounds::centre).zip(0..).collect();
        if !items.is_empty() {
            tree.grow(&mut items, boxes);
        }
        tree
    }

    fn grow(&mut self, items: &mut [(Point, usize)], boxes: &[Bounds]) -> Bounds {
        if let [(_, item)] = *items {
            self.nodes.push((boxes[item], Node::Leaf { item }));
            return boxes[item];
        }
        let spread: Bounds = items.iter().map(|(centre, _)| *centre).collect();
        let axis = (spread.max - spread.min).imax();
        let half = items.len() / 2;
        items.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let slot = self.nodes.len();
        self.nodes.push((Bounds::EMPTY, Node::Branch { second_child: 0 }));
        let first = self.grow(&mut items[..half], boxes);
        let second_child = self.nodes.len();
        let bounds = first.union(self.grow(&mut items[half..], boxes));
        self.nodes[slot] = (bounds, Node::Branch { second_child });
        bounds
    }

    /// Branch and bound: the least `cost` of any item, or `limit` if none is below it.
    ///
    /// Both closures get the best cost so far. If a box holds an item cheaper than that, its `bound` must be below it.
    pub fn minimise(
        &self,
        limit: f64,
        bound: impl Fn(&Bounds, f64) -> f64,
        mut cost: impl FnMut(usize, f64) -> f64,
    ) -> f64 {
        if self.nodes.is_empty() { limit } else { self.descend(0, limit, &bound, &mut cost) }
    }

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
                for (least, child) in children {
                    if least < best {
                        best = self.descend(child, best, bound, cost);
                    }
                }
                best
            }
        }
    }

    /// Each pair of different items whose boxes overlap and that `is_wanted`, in an order that no number of threads changes.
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
