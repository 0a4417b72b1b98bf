//! The table of cheapest paths, for many targets at once.
//!
//! Each node has a label for each target, its least cost so far, and one vector operation passes
//! all of them over a link. Nodes stand in the order of their distance from the largest hub. Most
//! cheapest paths lead toward it and then away, so a few sweeps up and down this order find them
//! all. This is Bellman and Ford's method, in Yen's form.

use std::cmp::Reverse;
use std::ops::{Add, BitOr, Range, Sub};

use super::costs::Costs;
use crate::Result;
use crate::route::hop_table::Rows;
use crate::route::protocol::Order;
use crate::route::search::{Search, Step};

/// After this many passes over all links, a search for each target is the quicker way.
const MOST_PASSES: usize = 64;

/// A cost in one machine number.
pub trait Label:
    Copy + Ord + Default + Add<Output = Self> + Sub<Output = Self> + BitOr<Output = Self> + Sync
{
    /// Not reached. A link can be added to it without overflow.
    const FAR: Self;

    fn of_link(length: u64, n_nodes: usize) -> Self;
}

/// Hops, where all links are equally long.
impl Label for i16 {
    const FAR: Self = Self::MAX - 1;

    fn of_link(_: u64, _: usize) -> Self {
        1
    }
}

/// The length, above the bits that count hops.
impl Label for i64 {
    const FAR: Self = Self::MAX / 2;

    fn of_link(length: u64, n_nodes: usize) -> Self {
        length as i64 * n_nodes as i64 + 1
    }
}

/// For each node, some links: the far end's position in the order, and the cost.
struct Links<L> {
    starts: Vec<u32>,
    links: Vec<(u32, L)>,
}

impl<L> Links<L> {
    fn new<I: Iterator<Item = (u32, L)>>(rows: impl Iterator<Item = I>) -> Self {
        let (mut starts, mut links) = (vec![0], Vec::new());
        for row in rows {
            links.extend(row);
            starts.push(links.len() as u32);
        }
        Self { starts, links }
    }

    #[inline(always)]
    fn of(&self, node: usize) -> &[(u32, L)] {
        &self.links[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}

pub struct Sweeps<'a, L> {
    costs: &'a Costs,
    order: Order<'a>,
    position_of: Vec<u32>,
    /// By position: the links into it from earlier relays, and from later ones.
    inward: [Links<L>; 2],
    /// By node: the links out of it.
    out: Links<L>,
    longest: L,
}

/// By position.
pub struct Labels<L, const W: usize> {
    least: Vec<[L; W]>,
    /// Bits 0 and 1: whether it has changed since it was last passed over those `inward` links.
    news: Vec<u8>,
}

impl<L, const W: usize> Default for Labels<L, W> {
    fn default() -> Self {
        Self { least: Vec::new(), news: Vec::new() }
    }
}

impl<'a, L: Label> Sweeps<'a, L> {
    pub fn new(costs: &'a Costs, order: Order<'a>) -> Self {
        let (graph, n) = (&order.network.graph, order.network.n_nodes());
        let (forward, backward) = (costs.forward(order.network), costs.backward(order.network));
        let (mut search, mut nodes) = (Search::default(), Vec::from_iter(graph.nodes()));
        let hub = graph.nodes().max_by_key(|&node| graph.degree(node));
        search.run(backward, hub.as_slice(), |_| true, |_, _| Step::Continue);
        nodes.sort_by_key(|&node| (search.cost(node), Reverse(graph.degree(node))));
        let mut position_of = vec![0; n];
        (0..).zip(&nodes).for_each(|(position, &node)| position_of[node as usize] = position);

        let placed = |(end, length): (u32, u64)| (position_of[end as usize], L::of_link(length, n));
        let inward = [false, true].map(|from_later| {
            Links::new((0..).zip(&nodes).map(|(position, &node)| {
                let relays = backward.links(node).filter(|&(end, _)| !order.bypasses(end));
                relays.map(placed).filter(move |&(end, _)| (end > position) == from_later)
            }))
        });
        let out = Links::new(graph.nodes().map(|node| forward.links(node).map(placed)));
        let longest = out.links.iter().map(|&(_, cost)| cost).max().unwrap_or_default();
        Self { costs, order, position_of, inward, out, longest }
    }

    /// Writes the rows of up to `W` targets. False if it gives up, having written nothing.
    #[inline(always)]
    pub fn fill<const W: usize>(
        &self,
        labels: &mut Labels<L, W>,
        targets: Range<u32>,
        rows: &mut Rows,
    ) -> Result<bool> {
        if !self.settle(labels, targets.clone())? {
            return Ok(false);
        }
        let keys = std::array::from_fn(|lane| self.costs.key_of(targets.start + lane as u32));
        rows.write::<W>(
            targets,
            #[inline(always)]
            |holder| self.choose(&labels.least, holder, &keys),
        );
        Ok(true)
    }

    #[inline(always)]
    fn settle<const W: usize>(&self, labels: &mut Labels<L, W>, to: Range<u32>) -> Result<bool> {
        let (Labels { least, news }, n) = (labels, self.position_of.len());
        crate::memory::refill(least, [L::FAR; W], n);
        crate::memory::refill(news, 0, n);
        for (lane, target) in to.enumerate() {
            let position = self.position_of[target as usize] as usize;
            (least[position][lane], news[position]) = (L::default(), 3);
        }
        let mut work = 0;
        for sweep in 0.. {
            self.order.control.check()?;
            let (way, before) = (sweep % 2, work);
            for step in 0..n {
                let position = if way == 0 { n - 1 - step } else { step };
                if news[position] >> way & 1 == 0 {
                    continue;
                }
                news[position] &= !(1 << way);
                let (own, links) = (least[position], self.inward[way].of(position));
                work += links.len() + 1;
                for &(end, cost) in links {
                    news[end as usize] |= 3 * u8::from(lower(&mut least[end as usize], &own, cost));
                }
            }
            if work == before {
                break;
            }
            if work + sweep * n / 4 > MOST_PASSES * (self.out.links.len() + n) {
                return Ok(false);
            }
        }
        // Beyond such a label there could be one that does not fit.
        let is_large = |label: L| (L::FAR - self.longest <= label) & (label < L::FAR);
        Ok(!least.as_flattened().iter().fold(false, |any, &label| any | is_large(label)))
    }

    /// `Costs::choose` in each lane.
    #[inline(always)]
    fn choose<const W: usize>(&self, least: &[[L; W]], holder: u32, keys: &[u32; W]) -> [u32; W] {
        let links = self.out.of(holder as usize);
        let mut own = least[self.position_of[holder as usize] as usize];
        for &(end, cost) in links.iter().filter(|_| self.order.bypasses(holder)) {
            lower(&mut own, &least[end as usize], cost);
        }
        let (mut hashes, mut places) = ([u32::MAX; W], [links.len() as u32; W]);
        let link_keys = self.costs.keys_of_links(self.order.network, holder);
        for (place, (&(end, cost), link_key)) in links.iter().zip(link_keys).enumerate().rev() {
            let onward = &least[end as usize];
            let is_cheapest = |lane: usize| onward[lane] + cost == own[lane];
            if !(0..W).fold(false, |any, lane| any | is_cheapest(lane)) {
                continue;
            }
            for lane in 0..W {
                let hash = link_key.wrapping_mul(keys[lane]);
                // Not branches or choices: the compiler makes masked stores of those, which are slow.
                let lacks = u32::from(!is_cheapest(lane)).wrapping_neg();
                let loses = lacks | u32::from(hash > hashes[lane]).wrapping_neg();
                hashes[lane] = hashes[lane].min(hash | lacks);
                places[lane] = places[lane].min(place as u32 | loses);
            }
        }
        places
    }
}

/// Lowers the labels to those of the way over a link, and says whether any fell.
#[inline(always)]
fn lower<L: Label, const W: usize>(labels: &mut [L; W], onward: &[L; W], cost: L) -> bool {
    let mut changes = L::default();
    for (label, &onward) in labels.iter_mut().zip(onward) {
        let change = onward + cost - *label;
        (*label, changes) = (*label + change.min(L::default()), changes | change);
    }
    changes < L::default()
}
