//! The yardstick: the game as one would first write it in a compiled language.
//!
//! It is scalar, on one thread and one cell at a time. Each node's hyperboloid coordinates are
//! precomputed, and the holder's neighbours are scanned at every hop.

use pgr_core::control::Control;
use pgr_core::game::RoundPurpose;
use pgr_core::graph::Graph;
use pgr_core::network::Network;
use pgr_core::random::{Purpose, Stream};

pub struct PlainLoop {
    graph: Graph,
    /// `cosh r`, `sinh r·cos θ` and `sinh r·sin θ`.
    points: Vec<[f64; 3]>,
}

impl PlainLoop {
    pub fn new(network: &Network) -> Self {
        // Numbering by angle is not asked of it, but spares it cache misses as it does the engine.
        let (r, theta, control) = (network.r(), network.theta(), Control::default());
        let mut order: Vec<usize> = (0..r.len()).collect();
        order.sort_by(|&i, &j| theta[i].total_cmp(&theta[j]));
        let mut number = vec![0; r.len()];
        order.iter().zip(0..).for_each(|(&i, place)| number[i] = place);
        let mut edges = network.edges(&control).unwrap();
        edges.as_flattened_mut().iter_mut().for_each(|end| *end = number[*end as usize]);
        let point =
            |&i: &usize| [r[i].cosh(), r[i].sinh() * theta[i].cos(), r[i].sinh() * theta[i].sin()];
        let graph = Graph::from_edges(r.len(), &edges, &control).unwrap();
        Self { graph, points: order.iter().map(point).collect() }
    }

    // Out of line, the scan keeps everything in registers.
    #[inline(never)]
    fn next_hop(&self, holder: u32, target: u32) -> Option<u32> {
        let (goal, neighbours) = (self.points[target as usize], self.graph.neighbours(holder));
        let (mut best, mut least) = (*neighbours.first()?, f64::INFINITY);
        for &neighbour in neighbours {
            if neighbour == target {
                return Some(target);
            }
            let point = &self.points[neighbour as usize];
            let cosh_distance = point[0] * goal[0] - point[1] * goal[1] - point[2] * goal[2];
            if cosh_distance < least {
                (best, least) = (neighbour, cosh_distance);
            }
        }
        Some(best)
    }

    /// Fills `senders` with those who pass the message on, and returns whether it arrives.
    pub fn send(
        &self,
        (source, target): (u32, u32),
        cooperates: &[bool],
        senders: &mut Vec<u32>,
    ) -> bool {
        senders.clear();
        let (mut holder, mut previous) = (source, u32::MAX);
        while cooperates[holder as usize] {
            let Some(next) = self.next_hop(holder, target) else { break };
            senders.push(holder);
            if next == target || next == previous {
                return next == target;
            }
            (holder, previous) = (next, holder);
        }
        false
    }

    /// Plays from a random start, and returns the share of the last round's messages that arrive.
    pub fn play(&self, b: f64, c0: f64, rounds: u64, seed: u64) -> f64 {
        let n = self.points.len();
        let start = Stream::new(seed, 0, Purpose::Placement);
        let mut cooperates: Vec<bool> = (0..n as u64).map(|i| start.uniform(i) < c0).collect();
        let (mut payoffs, mut senders, mut delivered) = (vec![0.0; n], Vec::new(), 0);
        for round in 0..rounds {
            let [messages, partners, decisions] =
                [RoundPurpose::Messages, RoundPurpose::Partners, RoundPurpose::Decisions]
                    .map(|purpose| Stream::new(seed, 0, purpose).child(round));
            payoffs.fill(0.0);
            delivered = 0;
            for number in 0..n as u64 {
                let (source, target) = messages.pair(number, n as u32);
                let arrives = self.send((source, target), &cooperates, &mut senders);
                let share = if arrives { b / (senders.len() + 1) as f64 } else { 0.0 };
                senders.iter().for_each(|&sender| payoffs[sender as usize] += share - 1.0);
                payoffs[target as usize] += share;
                delivered += u32::from(arrives);
            }
            let old = cooperates.clone();
            for node in self.graph.nodes().filter(|&node| self.graph.degree(node) > 0) {
                let choice = partners.below(node.into(), self.graph.degree(node));
                let (i, j) = (node as usize, self.graph.neighbours(node)[choice as usize] as usize);
                let chance = || 1.0 / (1.0 + f64::exp(payoffs[i] - payoffs[j]));
                if old[i] != old[j] && decisions.uniform(node.into()) < chance() {
                    cooperates[i] = old[j];
                }
            }
        }
        f64::from(delivered) / n as f64
    }
}
