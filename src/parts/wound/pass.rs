//! Paths on a body of revolution, and the circuit that a pass and its mirror image make.

use std::f64::consts::{FRAC_PI_2, PI};

use super::meridian::Profile;
use crate::geometry::{Heading, Uv};

/// A point of a path. u is the angle round the axis.
#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub heading: Heading,
    pub length: f64,
    /// The geodesic curvature that friction must hold.
    pub bend: f64,
}

impl Node {
    pub fn v(&self) -> f64 {
        self.heading.uv.y
    }

    pub fn turned_rad(&self) -> f64 {
        self.heading.uv.x
    }
}

/// Two or more nodes, from length 0 and u = 0.
#[derive(Debug, Clone)]
pub struct Path(pub Vec<Node>);

impl Path {
    /// Through places that lie close together on a smooth path, which runs round the axis at both its ends.
    pub fn through(profile: &Profile, places: &[Uv]) -> Self {
        let link = |link: &[Uv]| {
            let ring = profile.ring((link[0].y + link[1].y) / 2.0);
            let (round, along) = (ring.radius * (link[1].x - link[0].x), ring.speed * (link[1].y - link[0].y));
            (round.hypot(along), round.atan2(along))
        };
        let end = [(0.0, FRAC_PI_2)];
        let links: Vec<(f64, f64)> = end.into_iter().chain(places.windows(2).map(link)).chain(end).collect();
        let mut length = 0.0;
        let node = |(&uv, sides): (&Uv, &[(f64, f64)])| {
            let ([(before, first), (after, second)], ring) = ([sides[0], sides[1]], profile.ring(uv.y));
            let angle_rad = (first * after + second * before) / (before + after);
            let bend = 2.0 * (second - first) / (before + after) + ring.slope * angle_rad.sin() / ring.radius;
            length += before;
            Node { heading: Heading { uv: Uv::new(uv.x - places[0].x, uv.y), angle_rad }, length, bend }
        };
        Self(places.iter().zip(links.windows(2)).map(node).collect())
    }

    pub fn last(&self) -> &Node {
        &self.0[self.0.len() - 1]
    }

    /// Its mirror image in a plane through the axis, run backward: the same way round, and the other way along.
    pub fn back(&self) -> Self {
        let end = self.last();
        let node = |node: &Node| Node {
            heading: Heading {
                uv: Uv::new(end.turned_rad() - node.turned_rad(), node.v()),
                angle_rad: PI - node.heading.angle_rad,
            },
            length: end.length - node.length,
            ..*node
        };
        Self(self.0.iter().rev().map(node).collect())
    }

    /// Goes on with nodes whose first is where it ends.
    pub fn then(mut self, next: &[Node]) -> Self {
        let (end, start) = (*self.last(), next[0]);
        self.0.extend(next[1..].iter().filter(|node| node.length > start.length * (1.0 + 1e-9)).map(|node| {
            let uv = Uv::new(end.turned_rad() + node.turned_rad() - start.turned_rad(), node.v());
            Node { heading: Heading { uv, ..node.heading }, length: end.length + node.length - start.length, ..*node }
        }));
        self
    }

    /// Goes on round the ring on which it ends. Pins spare the tape the friction that this takes.
    pub fn dwelling(mut self, profile: &Profile, angle_rad: f64, is_pinned: bool) -> Self {
        let (end, ring) = (*self.last(), profile.ring(self.last().v()));
        let steps = if angle_rad > 1e-7 { (angle_rad / 0.5).ceil().max(3.0) } else { 0.0 };
        self.0.extend((1..=steps as usize).map(|k| angle_rad * k as f64 / steps).map(|turned| Node {
            heading: Heading { uv: Uv::new(end.turned_rad() + turned, end.v()), angle_rad: FRAC_PI_2 },
            length: end.length + ring.radius * turned,
            bend: if is_pinned { 0.0 } else { ring.slope / ring.radius },
        }));
        self
    }

    /// This pass and the one back, with a dwell at the start's end and at the far end.
    pub fn circuit(&self, profile: &Profile, [near_rad, far_rad]: [f64; 2], is_pinned: bool) -> Self {
        self.clone().dwelling(profile, far_rad, is_pinned).then(&self.back().0).dwelling(profile, near_rad, is_pinned)
    }

    /// The width of a ring square to the path, at the v that `counts` where it is greatest. So much must its bands cover.
    pub fn breadth(&self, profile: &Profile, counts: impl Fn(f64) -> bool) -> f64 {
        let is_counted = self.0.iter().any(|node| counts(node.v()));
        self.0
            .iter()
            .filter(|node| !is_counted || counts(node.v()))
            .map(|node| breadth(profile, node))
            .fold(0.0, f64::max)
    }

    pub fn slippage(&self, profile: &Profile) -> f64 {
        let of_node = |node: &Node| {
            node.bend.abs() / profile.ring(node.v()).press(node.heading.angle_rad.sin()).max(1e-6 / profile.length())
        };
        self.0.iter().map(of_node).fold(0.0, f64::max)
    }
}

pub fn breadth(profile: &Profile, node: &Node) -> f64 {
    std::f64::consts::TAU * profile.ring(node.v()).radius * node.heading.angle_rad.cos().abs()
}
