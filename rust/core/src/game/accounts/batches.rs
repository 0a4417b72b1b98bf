//! Routes a round's messages in batches, shared among threads.

use rayon::prelude::*;

use super::by_component::ComponentTallies;
use super::by_source::BySource;
use crate::Result;
use crate::bits::Bits;
use crate::fast_paths::FastPaths;
use crate::game::round::Round;
use crate::game::rules::Measure;
use crate::game::state::Block;
use crate::graph::Graph;
use crate::route::{Batch, Tally, Tracer};
use crate::simd::Kernels;

pub struct Batches {
    linked: Bits,
    all_linked: bool,
    /// The sources whose messages matter to some cell. Each has a link.
    senders: Bits,
    shares: Vec<Share>,
    /// Whether the round's deliveries are still to be counted by component.
    to_count: bool,
    sorts: bool,
}

/// One thread's share of the messages.
struct Share {
    tracer: Tracer,
    by_component: ComponentTallies,
    by_source: BySource,
}

impl Batches {
    pub fn new(graph: &Graph, workers: usize, kernels: Kernels) -> Self {
        let mut linked = Bits::full(graph.n_nodes());
        linked.retain(|node| graph.degree(node as u32) > 0);
        let share = |_| Share {
            tracer: Tracer::new(kernels),
            by_component: Default::default(),
            by_source: Default::default(),
        };
        let shares = (0..workers).map(share).collect();
        let all_linked = linked.count() == graph.n_nodes();
        Self { senders: linked.clone(), linked, all_linked, shares, to_count: false, sorts: false }
    }

    /// With `also_from`, the messages of those sources are routed too, and the first pass counts
    /// all deliveries `by_component`.
    pub fn begin(
        &mut self,
        round: &Round,
        (blocks, plan): (&[Block], FastPaths),
        also_from: Option<&Bits>,
    ) {
        self.sorts = plan.contains(FastPaths::BY_SOURCE);
        self.to_count = also_from.is_some();
        self.shares.iter_mut().for_each(|share| share.by_component.clear());
        // A defector's message matters only to its own gain, and given ones were picked to matter.
        if round.rulebook.revision.measure() == Measure::Gains || round.given.is_some() {
            return self.senders.clone_from(&self.linked);
        }
        self.senders.clear();
        also_from.inspect(|sources| self.senders.unite(sources));
        round.kernels.run(
            #[inline(always)]
            || {
                for block in blocks {
                    self.senders.insert_where(&block.strategies, |strategy| strategy != 0);
                }
            },
        );
        self.senders.intersect(&self.linked);
    }

    /// One pass over the messages. Each of the `workers`, on a thread of its own, sees a share.
    pub fn for_each<W: Send>(
        &mut self,
        round: &Round,
        workers: &mut [W],
        visit: impl Fn(&mut W, &Batch) -> Result<()> + Sync,
    ) -> Result<()> {
        let counts = std::mem::take(&mut self.to_count);
        let components = counts.then(|| round.network.components(round.control)).transpose()?;
        // To route a few needless messages is quicker than to leave them out.
        let n = round.network.n_nodes();
        let takes_all = self.all_linked && 8 * (n - self.senders.count()) < n;
        let senders = (!takes_all).then_some(&self.senders);
        let (sorts, parts) = (self.sorts, workers.len() as u64);
        let bound = |part: usize| round.n_messages() * part as u64 / parts;
        let work = |(part, (share, worker)): (usize, (&mut Share, &mut W))| {
            let Share { tracer, by_component, by_source } = share;
            let visit = &mut |batch: &Batch| {
                if let Some(components) = components {
                    round.kernels.run(
                        #[inline(always)]
                        || by_component.count(batch, components),
                    );
                }
                visit(worker, batch)
            };
            let (first, end) = (bound(part), bound(part + 1));
            if !sorts {
                return route(tracer, round, first..end, senders, visit);
            }
            // Memory stays linear in the nodes.
            let at_once = (n as u64).div_ceil(parts);
            (first..end).step_by(at_once as usize).try_for_each(|first| {
                let sorted = by_source.sort(round, first..end.min(first + at_once));
                let round = &Round { given: Some(sorted), ..*round };
                route(tracer, round, 0..sorted.len() as u64, senders, visit)
            })
        };
        match workers {
            [only] => work((0, (&mut self.shares[0], only))),
            _ => self.shares.par_iter_mut().zip(workers).enumerate().try_for_each(work),
        }
    }

    /// Counts the deliveries by component, if they are wanted and no pass has done so.
    pub fn finish(&mut self, round: &Round) -> Result<()> {
        if self.to_count {
            self.for_each(round, &mut vec![(); self.shares.len()], |(), _| Ok(()))?;
        }
        Ok(())
    }

    /// The round's deliveries under full cooperation, as `(component, tally)`. One may recur.
    pub fn by_component(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.shares.iter().flat_map(|share| share.by_component.iter())
    }
}

fn route(
    tracer: &mut Tracer,
    round: &Round,
    numbers: std::ops::Range<u64>,
    senders: Option<&Bits>,
    visit: &mut dyn FnMut(&Batch) -> Result<()>,
) -> Result<()> {
    round.kernels.run(
        #[inline(always)]
        || {
            tracer.for_each_batch(
                (round.routing, round.control),
                numbers,
                #[inline(always)]
                |first, pairs| round.fill(first, pairs),
                senders.map(|senders| |source| senders.contains(source as usize)),
                visit,
            )
        },
    )
}
