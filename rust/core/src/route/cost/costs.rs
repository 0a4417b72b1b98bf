//! The lengths of a network's links, as whole numbers, and the choice among equal next hops.

use crate::Result;
use crate::control::Control;
use crate::error::ensure;
use crate::graph::{Directed, Graph, positions_among_kept};
use crate::network::Network;
use crate::random::{Purpose, Stream};
use crate::route::protocol::Protocol;
use crate::route::search::{Cost, Search, Weighted};

const MAX_LENGTH: f64 = 1e100;
/// The longest link has this many digits as a whole number.
const DIGITS: i32 = 10;

/// Each list has an entry for each link, in the order of the network's `out` unless it says so.
#[derive(Debug)]
pub struct Costs {
    /// As they were given.
    pub(crate) lengths: Vec<f64>,
    /// In the orders of `out` and of `inward`. None if all are equal and above 0.
    whole: Option<[Vec<u64>; 2]>,
    link_keys: Vec<u32>,
    target_keys: Stream,
}

/// The network of the largest part in which each of `n` nodes reaches every other over these
/// one-way links, and which nodes are in it. Of parallel links the shortest counts.
pub fn by_cost(
    n: usize,
    (arcs, lengths): (&[[u32; 2]], &[f64]),
    seed: u64,
    control: &Control,
) -> Result<(Network, Vec<bool>)> {
    ensure!(lengths.len() == arcs.len(), "length" => "must have a value for each link");
    for length in lengths {
        ensure!((0.0..=MAX_LENGTH).contains(length), "length" => "must be from 0 to 1e100, got {length}");
    }
    let kept = Directed::new(n, arcs, control)?.in_largest_strong_part(control)?;
    let renumbered = positions_among_kept(&kept);
    let inside = arcs
        .iter()
        .zip(lengths)
        .filter(|&(&[from, to], _)| from != to && kept[from as usize] && kept[to as usize]);
    let (arcs, lengths): (Vec<_>, Vec<f64>) =
        inside.map(|(ends, length)| (ends.map(|end| renumbered[end as usize]), length)).unzip();
    ensure!(!arcs.is_empty(), "no two nodes can reach each other over the usable links");
    let links = Directed::new(kept.iter().filter(|&&kept| kept).count(), &arcs, control)?;
    let mut shortest = vec![f64::INFINITY; links.out.n_arcs()];
    for (&[from, to], length) in arcs.iter().zip(lengths) {
        let own = &mut shortest[link_between(&links.out, from, to)];
        // Adding 0 clears the sign of −0.
        *own = own.min(length + 0.0);
    }
    let costs = Costs::new(&links, shortest, seed);
    Ok((Network::routed(links, Protocol::Cost(costs), control)?, kept))
}

fn link_between(out: &Graph, from: u32, to: u32) -> usize {
    out.row(from).start + out.place_of(from, to).expect("they are linked") as usize
}

/// Each length in units of a power of ten, so that decimal fractions add up exactly.
fn whole_numbers(lengths: &[f64]) -> Vec<u64> {
    // Text gives the exponent and the power exactly, where a maths library may not.
    let longest = format!("{:e}", lengths.iter().copied().fold(0.0, f64::max));
    let exponent: i32 = longest.split('e').nth(1).and_then(|e| e.parse().ok()).expect("it has one");
    let scale: f64 = format!("1e{}", (DIGITS - 1 - exponent).min(300)).parse().expect("a number");
    lengths.iter().map(|length| (length * scale + 0.5) as u64).collect()
}

impl Costs {
    fn new(Directed { out, inward, .. }: &Directed, lengths: Vec<f64>, seed: u64) -> Self {
        let (ties, forward) = (Stream::new(seed, 0, Purpose::Ties), whole_numbers(&lengths));
        let of_link = |[holder, to]: [u32; 2]| odd(ties.child(0).child(holder.into()), to);
        let backward =
            inward.arcs().map(|[to, from]| forward[link_between(out, from, to)]).collect();
        let differ = forward.iter().any(|&length| length != forward[0] || length == 0);
        Self {
            lengths,
            whole: differ.then_some([forward, backward]),
            link_keys: out.arcs().map(of_link).collect(),
            target_keys: ties.child(1),
        }
    }

    pub(in crate::route) fn forward<'a>(&'a self, network: &'a Network) -> Weighted<'a> {
        Weighted { graph: network.out(), lengths: self.whole.as_ref().map(|both| &both[0][..]) }
    }

    pub(in crate::route) fn backward<'a>(&'a self, network: &'a Network) -> Weighted<'a> {
        Weighted { graph: network.inward(), lengths: self.whole.as_ref().map(|both| &both[1][..]) }
    }

    /// The length, as given, of the link between two nodes.
    pub(in crate::route) fn length(&self, network: &Network, from: u32, to: u32) -> f64 {
        self.lengths[link_between(network.out(), from, to)]
    }

    pub(super) fn keys_of_links(&self, network: &Network, holder: u32) -> &[u32] {
        &self.link_keys[network.out().row(holder)]
    }

    pub(super) fn key_of(&self, target: u32) -> u32 {
        odd(self.target_keys, target)
    }

    /// The place among its links of a holder's next hop, from a search that went back from the
    /// target. Of the links on cheapest paths it takes that with the least hash, and then the first.
    #[inline]
    pub(super) fn choose(
        &self,
        (forward, search): (Weighted, &Search),
        holder: u32,
        target_key: u32,
        relays: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        let own = search.cost(holder);
        let links =
            (0..).zip(forward.links(holder)).zip(&self.link_keys[forward.graph.row(holder)]);
        let cheapest = links.filter(|&((_, (to, length)), _)| {
            own != Cost::INFINITE && search.cost(to).plus(length) == own && relays(to)
        });
        let hashed = cheapest.map(|((place, _), key)| (key.wrapping_mul(target_key), place));
        hashed.min().map(|(_, place)| place)
    }
}

/// The product of two such keys, modulo 2³², is the hash of a link and a target.
fn odd(stream: Stream, node: u32) -> u32 {
    (stream.bits(node.into()) >> 32) as u32 | 1
}
