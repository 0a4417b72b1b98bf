//! The messages of a defector's own, which no way of booking looks at.

use crate::game::round::Round;
use crate::game::state::Block;

/// For a block of one cell. A message that is not sent is not dropped either.
pub fn add_drops_at_source(round: &Round, block: &Block, drops: &mut [u32]) {
    let reputation = round.rulebook.reputation;
    let defects = |node: u32| block.strategies[node as usize] == 0;
    for number in 0..round.n_messages() {
        let (source, target) = round.pair(number);
        if defects(source) {
            let shunned = defects(target) && reputation.shuns(target, &round.draws);
            drops[source as usize] += u32::from(!shunned);
        }
    }
}
