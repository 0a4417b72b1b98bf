//! Builds the table of cheapest paths: by sweeps, or by a plain search for each target.

use std::ops::Range;

use super::costs::Costs;
use super::sweeps::{Label, Labels, Sweeps};
use crate::Result;
use crate::fast_paths::FastPaths;
use crate::route::hop_table::{HopTable, Rows, Shape};
use crate::route::protocol::Order;
use crate::route::search::{Search, Step};
use crate::simd::Kernels;

/// Progress is counted in targets, if the table itself is the work.
pub fn build(costs: &Costs, order: Order) -> Result<HopTable> {
    // A node's labels fill two cache lines.
    match costs.forward(order.network).lengths {
        None => build_with::<i16, 64>(costs, order),
        Some(_) => build_with::<i64, 16>(costs, order),
    }
}

fn build_with<L: Label, const W: usize>(costs: &Costs, order: Order) -> Result<HopTable> {
    let Order { network, bypass, messages, control } = order;
    let may_sweep = control.switched_on().contains(FastPaths::SWEEPS);
    let (sweeps, kernels) = (Sweeps::<L>::new(costs, order), Kernels::allowed(control));
    let fill = |(labels, search): &mut (Labels<L, W>, Search), to: Range<u32>, rows: &mut Rows| {
        let is_swept = may_sweep
            && kernels.run_widest(
                #[inline(always)]
                || sweeps.fill(labels, to.clone(), rows),
            )?;
        control.counts().add(FastPaths::SWEEPS, is_swept.into());
        for target in to.clone().filter(|_| !is_swept) {
            control.check()?;
            search_row(costs, order, search, target, rows);
        }
        control.advance(if messages == f64::INFINITY { to.len() as u64 } else { 0 });
        Ok(())
    };
    let shape = Shape { out: network.out(), may_lack: bypass.is_some() };
    HopTable::build_together(shape, W, control, fill)
}

fn search_row(costs: &Costs, order: Order, search: &mut Search, target: u32, rows: &mut Rows) {
    let relays = |node: u32| node == target || !order.bypasses(node);
    let visit = |node, _| if relays(node) { Step::Continue } else { Step::Skip };
    search.run(costs.backward(order.network), &[target], |_| true, visit);
    let (forward, key) = (costs.forward(order.network), costs.key_of(target));
    rows.write(target..target + 1, |holder| {
        let chosen = costs.choose((forward, search), holder, key, relays);
        [chosen.unwrap_or(forward.graph.degree(holder))]
    });
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::control::Control;
    use crate::network::Network;
    use crate::route::{Bypass, Protocol, by_cost};
    use crate::testing::networks_by_cost;

    type Build = fn(&Costs, Order) -> Result<HopTable>;

    /// All next hops, and the groups of targets that were swept.
    fn built(
        build: Build,
        network: &Network,
        how: (Option<&Bypass>, FastPaths),
    ) -> (Vec<u32>, u64) {
        let Protocol::Cost(costs) = &network.protocol else { panic!("it routes by cost") };
        let (bypass, control) = (how.0, &Control::without(how.1));
        let table = build(costs, Order { network, bypass, messages: 0.0, control }).unwrap();
        let nodes = || network.graph.nodes();
        let pairs = nodes().flat_map(|a| nodes().filter(move |&b| b != a).map(move |b| (a, b)));
        let next_hops = pairs.map(|(holder, target)| table.next_hop(holder, target)).collect();
        (next_hops, control.counts().of(FastPaths::SWEEPS))
    }

    fn assert_is_plain_with_fewer_swept(build: Build, network: &Network, groups: u64) {
        let [(fast, swept), (plain, _)] =
            [FastPaths::empty(), FastPaths::SWEEPS].map(|off| built(build, network, (None, off)));
        assert!(fast == plain && 0 < swept && swept < groups, "{swept} were swept");
    }

    fn both_ways(n: u32, links: impl Iterator<Item = ([u32; 2], f64)>) -> Network {
        let (arcs, lengths): (Vec<_>, Vec<_>) =
            links.flat_map(|([a, b], length)| [([a, b], length), ([b, a], length)]).unzip();
        by_cost(n as usize, (&arcs, &lengths), 1, &Control::default()).unwrap().0
    }

    fn path(n: u32) -> impl Iterator<Item = ([u32; 2], f64)> {
        (1..n).map(|node| ([node - 1, node], 1.0))
    }

    proptest! {
        #[test]
        fn sweeps_find_what_a_search_for_each_target_does(
            network in networks_by_cost(150),
            bypassed in prop::option::of(prop::collection::vec(prop::bool::weighted(0.3), 150)),
        ) {
            let bypass = bypassed.map(Bypass::new);
            let (plain, unswept) = built(build, &network, (bypass.as_ref(), FastPaths::SWEEPS));
            for off in [FastPaths::empty(), FastPaths::AVX512, FastPaths::AVX2] {
                let (fast, swept) = built(build, &network, (bypass.as_ref(), off));
                prop_assert!(fast == plain && swept > 0 && unswept == 0);
            }
        }
    }

    #[test]
    fn sweeps_give_way_where_paths_zigzag_through_their_order() {
        // The hub's links are too long to use, but they put even nodes before odd ones.
        let spokes = (0..1599).map(|node| ([node, 1599], 1e6 + f64::from(node % 2) / 2.0));
        assert_is_plain_with_fewer_swept(build, &both_ways(1600, path(1599).chain(spokes)), 100);
    }

    impl Label for i8 {
        const FAR: Self = Self::MAX - 1;

        fn of_link(_: u64, _: usize) -> Self {
            1
        }
    }

    #[test]
    fn sweeps_give_way_where_a_cost_is_too_large_for_a_label() {
        assert_is_plain_with_fewer_swept(build_with::<i8, 8>, &both_ways(200, path(200)), 25);
    }
}
