//! Rules for the property tests. A new field does not compile here until it is drawn.

use proptest::prelude::*;

use super::fields::{Cost, Demand, Rules, Update, Weights};

/// Each field is often the paper's.
pub fn rules(n: usize) -> impl Strategy<Value = Rules> {
    use Update::*;
    let by_node = || prop::collection::vec(prop_oneof![Just(0.0), Just(1.0), 0.0..4.0], n);
    let chance = |usual: f64| prop_oneof![2 => Just(usual), 1 => Just(1.0 - usual), 1 => 0.0..1.0];
    let weights = || {
        // Two positive weights always allow a pair.
        let given = by_node().prop_map(|mut weights| {
            weights[..2].fill(0.5);
            Weights::ByNode(weights)
        });
        prop_oneof![2 => Just(Weights::Equal), 1 => Just(Weights::Degree), 1 => given]
    };
    let updating = (
        prop_oneof![Just(0.0), Just(1.0), 0.0..5.0],
        prop::sample::select(vec![Imitate, ImitateBest, BestResponse]),
        any::<bool>(),
        prop_oneof![3 => Just(0.0), 2 => 0.0..0.1, 1 => Just(1.0)],
        prop_oneof![Just(1.0), 0.0..1.0],
        prop_oneof![Just(0), 0..30u32],
        prop::option::of(prop::collection::vec(prop::bool::weighted(0.1), n)),
    );
    let pairs = prop::collection::btree_map((0..n as u32, 0..n as u32), 0.0..4.0, 0..3 * n)
        .prop_map(|mut pairs| {
            pairs.insert((0, 1), 0.5);
            Demand::Pairs(
                pairs
                    .into_iter()
                    .map(|((source, target), weight)| (source, target, weight))
                    .collect(),
            )
        });
    let traffic = prop_oneof![
        3 => (weights(), weights(), Just(None)),
        1 => (Just(Weights::Equal), Just(Weights::Equal), pairs.prop_map(Some)),
    ];
    let sending = (
        prop::option::of(prop_oneof![Just(1.0), 0.0..5.0]),
        (chance(0.0), chance(0.0)),
        prop_oneof![Just(1.0), 0.001..3.0],
        traffic,
        prop_oneof![
            Just(Cost::Equal(1.0)),
            (0.0..3.0).prop_map(Cost::Equal),
            by_node().prop_map(Cost::ByNode)
        ],
    );
    let any = (updating, sending).prop_map(|(updating, sending)| {
        let (noise, update, per_link, mutation, revision, commitment, refusers) = updating;
        let (fee, (detour, boycott), messages, (sends, receives, demand), cost) = sending;
        Rules {
            noise,
            update,
            per_link,
            mutation,
            revision,
            commitment,
            fee,
            detour,
            boycott,
            messages,
            sends,
            receives,
            demand,
            cost,
            refusers,
        }
    });
    prop_oneof![1 => Just(Rules::default()), 5 => any]
}
