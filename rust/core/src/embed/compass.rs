//! Greedy next hops on a map that keeps changing, and towards positions where no node is yet.
//!
//! The engine's routing tables would have to be rebuilt at every change. Here a hub only keeps its
//! neighbours sorted by angle. Walking away from the target's angle, a neighbour can be nearer than
//! those before it only if it lies deeper in the disc, so the walk jumps from one such to the next.

use rayon::prelude::*;

use super::angle::{Angle, HALF_TURN, gap, radians};
use crate::Result;
use crate::control::Control;
use crate::geometry::{Point, key};
use crate::graph::Graph;

/// Up to this degree a scan of all neighbours is quicker.
const SCANNED: usize = 24;

#[derive(Debug, Clone, Copy)]
pub struct Position {
    pub angle: Angle,
    pub r: f64,
    point: Point,
}

impl Position {
    pub fn new(r: f64, angle: Angle) -> Self {
        Self { angle, r, point: Point::new(r, radians(angle)) }
    }
}

#[derive(Clone)]
struct Spoke {
    angle: Angle,
    node: u32,
    /// The next spoke of smaller radius, by rising and by falling angle; itself if there is none.
    deeper: [u32; 2],
}

pub struct Compass<'a> {
    pub graph: &'a Graph,
    positions: Vec<Position>,
    wheels: Vec<Vec<Spoke>>,
}

impl<'a> Compass<'a> {
    pub fn new(graph: &'a Graph, positions: Vec<Position>, control: &Control) -> Result<Self> {
        let last_hub = graph.nodes().rfind(|&node| graph.neighbours(node).len() > SCANNED);
        let n_wheels = last_hub.map_or(0, |last| last as usize + 1);
        let mut compass = Self { graph, positions, wheels: vec![Vec::new(); n_wheels] };
        compass.rebuild(&vec![true; n_wheels], control)?;
        Ok(compass)
    }

    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    pub fn relocate(&mut self, moves: &[(u32, Position)], control: &Control) -> Result<()> {
        let mut stale = vec![false; self.wheels.len()];
        for &(node, position) in moves {
            self.positions[node as usize] = position;
            for &neighbour in self.graph.neighbours(node) {
                if let Some(stale) = stale.get_mut(neighbour as usize) {
                    *stale = true;
                }
            }
        }
        self.rebuild(&stale, control)
    }

    fn rebuild(&mut self, stale: &[bool], control: &Control) -> Result<()> {
        self.wheels.par_iter_mut().enumerate().try_for_each(|(node, spokes)| {
            if stale[node] {
                *spokes = wheel(self.graph.neighbours(node as u32), &self.positions, control)?;
            }
            Ok(())
        })
    }

    /// The neighbour of `holder` nearest to `target`.
    pub fn next_hop(&self, holder: u32, target: &Position) -> u32 {
        let mut best = (f64::INFINITY, 0);
        let mut consider = |node: u32| {
            let rank = (key(&self.positions[node as usize].point, &target.point), node);
            if rank < best {
                best = rank;
            }
        };
        let neighbours = self.graph.neighbours(holder);
        if neighbours.len() <= SCANNED {
            neighbours.iter().copied().for_each(consider);
            return best.1;
        }
        let wheel = &self.wheels[holder as usize];
        let after = wheel.partition_point(|spoke| spoke.angle < target.angle);
        for (side, start) in [after, after + wheel.len() - 1].into_iter().enumerate() {
            let mut at = start % wheel.len();
            for _ in 0..wheel.len() {
                let spoke = &wheel[at];
                consider(spoke.node);
                // Within π e^−r of the target's angle, a node further out can be the nearer one.
                let Position { r, point, .. } = &self.positions[spoke.node as usize];
                let aligned = HALF_TURN * (point.decay * point.decay) as f32;
                at = if *r < target.r && gap(spoke.angle, target.angle) <= aligned {
                    (at + [1, wheel.len() - 1][side]) % wheel.len()
                } else if spoke.deeper[side] as usize != at {
                    spoke.deeper[side] as usize
                } else {
                    break;
                };
            }
        }
        best.1
    }
}

fn wheel(neighbours: &[u32], positions: &[Position], control: &Control) -> Result<Vec<Spoke>> {
    control.check()?;
    if neighbours.len() <= SCANNED {
        return Ok(Vec::new());
    }
    let mut wheel: Vec<Spoke> = neighbours
        .iter()
        .map(|&node| Spoke { angle: positions[node as usize].angle, node, deeper: [0; 2] })
        .collect();
    wheel.sort_unstable_by_key(|spoke| (spoke.angle, spoke.node));
    let n = wheel.len();
    for side in 0..2 {
        control.check()?;
        // Two laps against the walk's direction, with the spokes that nothing hides on a stack.
        let mut visible: Vec<(f64, usize)> = Vec::new();
        for step in 0..2 * n {
            let at = if side == 0 { n - 1 - step % n } else { step % n };
            let r = positions[wheel[at].node as usize].r;
            while visible.pop_if(|top| top.0 >= r).is_some() {}
            wheel[at].deeper[side] = visible.last().map_or(at, |top| top.1) as u32;
            visible.push((r, at));
        }
    }
    Ok(wheel)
}
