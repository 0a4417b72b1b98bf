//! Lays each node's resolved spans out as runs with an index.

use std::ops::Range;

use rayon::prelude::*;

use super::arcs;
use super::horizon::Horizon;
use super::resolve::Resolver;
use super::runs::Run;
use super::spans::Span;
use super::{FIRST_MARK, Head, SCAN_ALL, Table, WINDOW, log_scale, offset};
use crate::control::Control;
use crate::error::ensure;
use crate::fast_paths::FastPaths;
use crate::network::{Network, cached};
use crate::route::Bypass;
use crate::{Result, memory};

const NODES_PER_PART: usize = 512;
/// Parts for each thread before they are joined on. Their memory then serves the next.
const PARTS_PER_WAVE: usize = 16;

/// A node whose runs fit one window shares the table's first two buckets, which hold 0.
const UNINDEXED: Head = Head { first_run: 0, centre: 1, shift: 31 };

impl Table {
    /// The network's table, built at the first call.
    pub fn of<'a>(network: &'a Network, control: &Control) -> Result<&'a Self> {
        cached(&network.tables.runs, || Self::build(network, None, control))
    }

    pub(in crate::route) fn build(
        network: &Network,
        bypass: Option<&Bypass>,
        control: &Control,
    ) -> Result<Self> {
        let horizon = control.takes(FastPaths::ENVELOPE).then(|| Horizon::new(&network.points));
        Self::lay_out(network, bypass, horizon.as_ref(), control)
    }

    /// Without a `horizon`, every node is resolved by halving arcs.
    pub(super) fn lay_out(
        network: &Network,
        bypass: Option<&Bypass>,
        horizon: Option<&Horizon>,
        control: &Control,
    ) -> Result<Self> {
        let (n, links) = (network.n_nodes(), network.n_edges());
        let levels = arcs::levels(&network.points);
        let mut table = Self {
            heads: memory::with_capacity(n),
            buckets: memory::with_capacity(4 * links),
            runs: memory::with_capacity(5 * links + n),
            ..Self::default()
        };
        table.buckets.extend([0, 0]);
        let starts: Vec<usize> = (0..n).step_by(NODES_PER_PART).collect();
        for wave in starts.chunks(PARTS_PER_WAVE * rayon::current_num_threads()) {
            let build = |&start: &usize| {
                let nodes = start as u32..n.min(start + NODES_PER_PART) as u32;
                Self::build_part(
                    Resolver::new(network, bypass, (&levels, horizon), control),
                    nodes,
                    n as u32,
                )
            };
            for part in wave.par_iter().map(build).collect::<Result<Vec<_>>>()? {
                table.append(&part)?;
            }
        }
        table.runs.extend([Run::default(); WINDOW]);
        Ok(table)
    }

    fn build_part(mut resolver: Resolver, nodes: Range<u32>, n: u32) -> Result<Self> {
        let mut part = Self::default();
        let mut spans = Vec::new();
        for node in nodes {
            resolver.resolve(node, &mut spans)?;
            let first_run = part.runs.len();
            part.push_runs(node, &spans, n);
            let head = part.push_index(first_run);
            part.heads.push(Head { first_run: first_run as u32, ..head });
        }
        part.shortlists = resolver.shortlists;
        Ok(part)
    }

    /// Rotates the spans to start opposite the node.
    fn push_runs(&mut self, node: u32, spans: &[Span], n: u32) {
        let opposite = (node + n - n / 2) % n;
        let split = spans.partition_point(|span| span.end <= opposite);
        let rotated = spans[split..].iter().chain(&spans[..split]);
        let runs = rotated.map(|span| Run { last: offset(node, span.end - 1, n), next: span.next });
        let rest = Run { last: (n - n / 2 - 1) as i32, next: spans[split].next };
        let first = self.runs.len();
        for run in runs.chain([rest]) {
            match self.runs[first..].last_mut() {
                Some(before) if before.next == run.next => before.last = run.last,
                Some(before) if before.last == run.last => {}
                _ => self.runs.push(run),
            }
        }
    }

    /// Indexes `runs[first_run..]` with the widest buckets that each fit a window.
    fn push_index(&mut self, first_run: usize) -> Head {
        let runs = &self.runs[first_run..];
        if runs.len() <= WINDOW {
            return UNINDEXED;
        }
        let scaled = |run: &Run| log_scale(run.last);
        let separating = |window: &[Run]| {
            ((scaled(&window[0]) ^ scaled(&window[WINDOW - 1])) | 1).cast_unsigned().ilog2()
        };
        let mut shift = runs.windows(WINDOW).map(separating).fold(UNINDEXED.shift - 1, u32::min);
        // The least offset is −1 − last or above, and `log_scale` is symmetric about −½.
        let highest = scaled(&runs[runs.len() - 1]);
        let reach = highest.max(log_scale(runs[runs.len() - 1].last + 1));
        // Crowded runs may overflow their window, rather than make the index large.
        while (reach >> shift) as usize > runs.len() + 8 {
            shift += 1;
        }
        let side = (reach >> shift) + 1;
        let centre = self.buckets.len() + side as usize;
        let mut run = 0;
        // The extra last bucket bounds the search of an overflowing window.
        for bucket in -side..=side {
            while run + 1 < runs.len() && scaled(&runs[run]) >> shift < bucket {
                run += 1;
            }
            self.buckets.push(run as u32);
        }
        Head { first_run: 0, centre: centre as u32, shift }
    }

    fn append(&mut self, part: &Self) -> Result<()> {
        let sizes = [self.runs.len(), self.buckets.len(), self.shortlists.len()];
        let added = [part.runs.len(), part.buckets.len(), part.shortlists.len()];
        ensure!(
            sizes.iter().zip(added).all(|(size, added)| size + added < FIRST_MARK as usize - 1),
            "network" => "is too large to route on: its table passes {FIRST_MARK} entries"
        );
        let [runs, buckets, shortlists] = sizes.map(|size| size as u32);
        self.heads.extend(part.heads.iter().map(|head| Head {
            first_run: head.first_run + runs,
            centre: head.centre + if head.shift == UNINDEXED.shift { 0 } else { buckets },
            shift: head.shift,
        }));
        self.runs.extend(part.runs.iter().map(|&Run { last, next }| {
            let listed = next >= FIRST_MARK && next != SCAN_ALL;
            Run { last, next: if listed { next - shortlists } else { next } }
        }));
        self.buckets.extend_from_slice(&part.buckets);
        self.shortlists.extend_from_slice(&part.shortlists);
        Ok(())
    }
}
