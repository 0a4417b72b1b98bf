//! Replays the growth of the network: nodes arrive by falling degree, each takes its most likely
//! angle, and from time to time all those present correct theirs.
//!
//! Nodes are numbered in their order of arrival. They are placed in batches, each against one
//! field. Batches are a fixed share of the nodes present, so building the fields costs O(N log N).

use std::ops::Range;

use rayon::prelude::*;

use super::angle::Angle;
use super::draws::Draws;
use super::field::Field;
use super::law::Law;
use super::place::{Placer, Scene};
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;
use crate::random::Stream;

const ARRIVAL_BATCHES: usize = 16;
const CORRECTION_BATCHES: u32 = 8;

/// The network grows to `size` nodes, which then correct their angles so many times.
struct Stage {
    size: usize,
    corrections: usize,
}

/// Each stage is half as large again as the one before. Early ones are cheap and decide the most.
fn stages(n_hubs: usize, n: usize) -> Vec<Stage> {
    let mut stages = vec![Stage { size: n, corrections: 2 }];
    let mut size = n * 2 / 3;
    // With few nodes besides the hubs, a correction would undo what the common neighbours said.
    while size > 2 * n_hubs {
        stages.push(Stage { size, corrections: 3 });
        size = size * 2 / 3;
    }
    stages.reverse();
    stages
}

/// The angles of all nodes, given those of the first few. Reports `progress` units in all.
pub fn replay(
    graph: &Graph,
    law: &Law,
    hubs: Vec<Angle>,
    stream: Stream,
    progress: u64,
    control: &Control,
) -> Result<Vec<Angle>> {
    let (n, mut present) = (graph.n_nodes(), hubs.len());
    let stages = stages(present, n);
    let placements =
        n - present + stages.iter().map(|stage| stage.size * stage.corrections).sum::<usize>();
    let progress_per_node = progress / placements as u64;
    let mut replay = Replay { graph, law, angles: hubs, stream, progress_per_node, control };
    replay.angles.resize(n, 0);
    for stage in stages {
        replay.add(present..stage.size)?;
        present = stage.size;
        for _ in 0..stage.corrections {
            replay.correct(present)?;
        }
    }
    Ok(replay.angles)
}

struct Replay<'a> {
    graph: &'a Graph,
    law: &'a Law,
    angles: Vec<Angle>,
    stream: Stream,
    progress_per_node: u64,
    control: &'a Control,
}

impl Replay<'_> {
    fn add(&mut self, nodes: Range<usize>) -> Result<()> {
        let mut present = nodes.start;
        while present < nodes.end {
            let end = (present + present.div_ceil(ARRIVAL_BATCHES)).min(nodes.end);
            self.place_batch((present as u32..end as u32).collect(), present, |node| node)?;
            present = end;
        }
        Ok(())
    }

    fn correct(&mut self, present: usize) -> Result<()> {
        for first in 0..CORRECTION_BATCHES {
            let batch = (first..present as u32).step_by(CORRECTION_BATCHES as usize);
            self.place_batch(batch.collect(), present, |_| present as u32)?;
        }
        Ok(())
    }

    /// Places `batch`, a rising list of nodes, against one field of the first `present` nodes.
    /// A node sees its neighbours below `visible(node)`.
    fn place_batch(
        &mut self,
        batch: Vec<u32>,
        present: usize,
        visible: impl Fn(u32) -> u32 + Sync,
    ) -> Result<()> {
        self.stream = self.stream.child(u64::MAX);
        let in_field = self.angles[..present].to_vec();
        let field = Field::new(&in_field, self.law.inverse_weights(), self.control)?;
        let mut waves = waves(self.graph, &batch);
        // Going round the circle keeps the part of the field in use in the cache.
        waves.par_sort_by_cached_key(|&(wave, node)| {
            let anchor =
                if (node as usize) < present { node } else { self.graph.neighbours(node)[0] };
            (wave, self.angles[anchor as usize])
        });
        for wave in waves.chunk_by(|a, b| a.0 == b.0) {
            let scene = Scene {
                graph: self.graph,
                law: self.law,
                field: &field,
                in_field: &in_field,
                angles: &self.angles,
            };
            let angles: Vec<Angle> = wave
                .par_iter()
                .with_min_len(16)
                .map_init(Placer::default, |placer, &(_, node)| {
                    self.control.check()?;
                    self.control.advance(self.progress_per_node);
                    let draws = Draws::new(self.stream.child(node.into()));
                    Ok(placer.place(&scene, node, visible(node), draws))
                })
                .collect::<Result<_>>()?;
            for (&(_, node), angle) in wave.iter().zip(angles) {
                self.angles[node as usize] = angle;
            }
        }
        Ok(())
    }
}

/// Gives each node of a batch a later wave than its lower neighbours. Placing a wave at a time, on
/// any number of threads, then equals placing the nodes one by one.
fn waves(graph: &Graph, batch: &[u32]) -> Vec<(u32, u32)> {
    let mut wave_of = vec![0; batch.last().map_or(0, |&last| last as usize + 1)];
    for &node in batch {
        let lower = graph.neighbours(node).iter().take_while(|&&other| other < node);
        wave_of[node as usize] = 1 + lower.map(|&other| wave_of[other as usize]).max().unwrap_or(0);
    }
    batch.iter().map(|&node| (wave_of[node as usize], node)).collect()
}
