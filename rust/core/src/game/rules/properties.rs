//! What a set of rules guarantees. A fast path runs only under the properties that it names.

use super::fields::{Rules, Update};

bitflags::bitflags! {
    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub struct Properties: u16 {
        /// `accounts` and `update` implement every rule in force, and not just the plain game.
        const KNOWN_TO_LANES = 1 << 0;
        /// Strategies never change a route. They only cut it short.
        const FIXED_ROUTES = 1 << 1;
        /// A target's strategy does not matter.
        const PASSIVE_TARGETS = 1 << 2;
        /// A message goes its whole route if it meets no defector, and a defector sends nothing.
        const ONLY_DEFECTORS_DROP = 1 << 3;
        /// A node compares only itself and one random partner, and only if they play differently.
        const ONE_PARTNER = 1 << 4;
        /// A strategy can only come from a neighbour, so uniform components never change.
        const ONLY_COPIES = 1 << 5;
        /// Hardly a decision hangs on two amounts being exactly equal.
        const RARE_TIES = 1 << 6;
        /// A cell's future follows from its reward, its strategies and its committed nodes.
        const NO_HIDDEN_STATE = 1 << 7;
        /// Every defector is avoided in every round.
        const ALWAYS_AVOIDS = 1 << 8;
        /// No message is routed round a refuser.
        const ROUTES_IGNORE_REFUSERS = 1 << 9;
        /// While all but the refusers cooperate, chance picks the messages that are sent, but not
        /// what becomes of them.
        const CERTAIN_JOURNEYS = 1 << 10;
    }
}

impl Properties {
    /// There is no `..` here, so that a new field does not compile until it is classified. Start
    /// it as `(is_in_force, Self::all())`: it then runs in the plain game, with no shortcut.
    pub fn of(rules: &Rules) -> Self {
        let Rules {
            noise,
            update,
            mutation,
            detour,
            boycott,
            ref refusers,
            // These change amounts, who revises and who sends, on which no property depends.
            per_link: _,
            revision: _,
            commitment: _,
            fee: _,
            messages: _,
            sends: _,
            receives: _,
            demand: _,
            cost: _,
        } = *rules;
        let by_update = match update {
            Update::Imitate if noise > 0.0 => Self::empty(),
            Update::Imitate => Self::RARE_TIES,
            Update::ImitateBest => Self::ONE_PARTNER | Self::RARE_TIES,
            Update::BestResponse => Self::ONE_PARTNER | Self::ONLY_COPIES,
        };
        let has_refusers = refusers.as_ref().is_some_and(|refusers| refusers.contains(&true));
        let broken = [
            (true, by_update),
            (mutation > 0.0, Self::ONLY_COPIES),
            (detour > 0.0, Self::FIXED_ROUTES),
            (detour < 1.0, Self::ALWAYS_AVOIDS),
            (detour > 0.0 && has_refusers, Self::ROUTES_IGNORE_REFUSERS),
            (detour > 0.0 && detour < 1.0 && has_refusers, Self::CERTAIN_JOURNEYS),
            (boycott > 0.0, Self::PASSIVE_TARGETS),
        ];
        broken.into_iter().filter(|&(is, _)| is).fold(Self::all(), |kept, (_, lost)| kept - lost)
    }
}
