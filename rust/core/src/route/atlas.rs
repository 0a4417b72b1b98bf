//! The routes between all pairs of a small network, so that a message's hops need only be copied.

use super::batch::Batch;
use super::routing::Routing;
use super::tracer::{Tracer, one_by_one};
use crate::control::Control;
use crate::graph::Graph;
use crate::simd::Kernels;
use crate::{Result, memory};

/// A larger atlas leaves the fast cache, and then saves nothing.
pub const MOST_BYTES: usize = 1 << 20;
/// An entry has the message's ending, as in a `Batch`, in this many bits.
const ENDING_BITS: u32 = 8;
const MOST_SENDS: usize = (1 << ENDING_BITS) / 2 - 1;

#[derive(Debug)]
pub struct Atlas {
    n_nodes: usize,
    /// By source and target: where its relays start, above its ending. 0 if it cannot set out.
    entries: Vec<u32>,
    relays: Vec<u16>,
}

impl Atlas {
    /// `None` if the routes are too many or too long.
    pub fn new(routing: &dyn Routing, graph: &Graph, control: &Control) -> Result<Option<Self>> {
        let n = graph.n_nodes();
        let Some(left) = MOST_BYTES.checked_sub(size_of::<u32>() * n * n) else { return Ok(None) };
        let room = left / size_of::<u16>();
        let (mut entries, mut relays) = (memory::filled(0, n * n), memory::with_capacity(room));
        let (mut tracer, mut fits) = (Tracer::new(Kernels::allowed(control)), true);
        for source in graph.nodes().filter(|&source| graph.degree(source) > 0) {
            let pair = |other: u64| (source, other as u32 + u32::from(other as u32 >= source));
            let note = |batch: &Batch| {
                for (m, message) in batch.messages().enumerate() {
                    let sends = message.sends as usize;
                    fits &= sends <= MOST_SENDS && relays.len() + sends <= room;
                    if fits {
                        entries[source as usize * n + message.target as usize] =
                            (relays.len() as u32) << ENDING_BITS | batch.endings[m];
                        relays.extend(batch.senders_of(m).skip(1).map(|node| node as u16));
                    }
                }
                Ok(())
            };
            let (all, sends) = (0..n as u64 - 1, None::<fn(u32) -> bool>);
            tracer.for_each_batch((routing, control), all, one_by_one(pair), sends, note)?;
            if !fits {
                return Ok(None);
            }
        }
        Ok(Some(Self { n_nodes: n, entries, relays }))
    }

    /// Completes a batch that has its sources and targets. It puts the longest routes first, so that
    /// those which take a further hop are always the first so many.
    #[inline(always)]
    pub fn copy_routes(&self, batch: &mut Batch, Scratch { messages, starts }: &mut Scratch) {
        messages.resize(batch.len(), [0; 3]);
        for ((message, &source), &target) in
            messages.iter_mut().zip(&batch.senders).zip(&batch.targets)
        {
            *message =
                [source, target, self.entries[source as usize * self.n_nodes + target as usize]];
        }
        let sends = |entry: u32| entry as u8 as usize / 2;
        // By a number of sends: at first the messages with so many, and then those with more.
        let mut longer = [0u32; MOST_SENDS + 1];
        messages.iter().for_each(|&[.., entry]| longer[sends(entry)] += 1);
        let (mut total, mut n_sends) = (0, 0);
        for count in longer.iter_mut().rev() {
            n_sends += total as usize;
            total += std::mem::replace(count, total);
        }

        batch.make_room(n_sends);
        let (count, mut places) = (messages.len(), longer);
        batch.endings.resize(count, 0);
        starts.resize(count, 0);
        let (sources, targets) = (&mut batch.senders[..count], &mut batch.targets[..count]);
        let (endings, starts) = (&mut batch.endings[..count], &mut starts[..count]);
        for &[source, target, entry] in &*messages {
            let m = places[sends(entry)] as usize;
            places[sends(entry)] += 1;
            (sources[m], targets[m]) = (source, target);
            (endings[m], starts[m]) = (entry % (1 << ENDING_BITS), entry >> ENDING_BITS);
        }
        batch.targets.truncate(longer[0] as usize);
        batch.endings.truncate(longer[0] as usize);

        batch.n_sends = 0;
        for (hop, &moving) in longer.iter().enumerate().take_while(|&(_, &moving)| moving > 0) {
            let sends = batch.n_sends..batch.n_sends + moving as usize;
            batch.n_sends = sends.end;
            let links =
                batch.messages[sends.clone()].iter_mut().zip(&mut batch.onward[sends.clone()]);
            for (m, (message, onward)) in (0..moving).zip(links) {
                (*message, *onward) = (m, sends.end as u32 + m);
            }
            if hop > 0 {
                // SAFETY: these messages have more than `hop` sends, and so at least `hop` relays.
                unsafe {
                    memory::gather(
                        &self.relays[hop - 1..],
                        &starts[..sends.len()],
                        &mut batch.senders[sends],
                    )
                };
            }
        }
    }
}

/// Working memory.
#[derive(Default)]
pub struct Scratch {
    /// A source, a target and their entry.
    messages: Vec<[u32; 3]>,
    /// By message, once they are sorted: where its relays start.
    starts: Vec<u32>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::route::routing::{Guarantees, NO_HOP, Trail};
    use crate::testing::ring;

    /// Only node 0 can be reached, by counting down. So routes are long, but take few bytes in all.
    struct Countdown<'a>(Option<&'a Atlas>);

    impl Routing for Countdown<'_> {
        fn guarantees(&self) -> Guarantees<'_> {
            Guarantees { atlas: self.0, ..Guarantees::default() }
        }

        fn next_hops(&self, _: &[u32], _: &[u32], _: &mut [u32]) -> Result<()> {
            unreachable!("without guarantees, messages are routed one by one")
        }

        fn route(&self, pair: (u32, u32), _: &dyn Fn(u32) -> bool, trail: &mut Trail) {
            trail.follow(pair, |holder| if pair.1 == 0 { holder - 1 } else { NO_HOP });
        }
    }

    #[test]
    fn the_longest_route_fits_an_entry_and_a_longer_one_bars_the_atlas() {
        let (control, last) = (Control::default(), MOST_SENDS as u32);
        let atlas_of = |n| Atlas::new(&Countdown(None), &ring(n).graph, &control).unwrap();
        assert!(atlas_of(last + 2).is_none());

        let (atlas, mut senders) = (atlas_of(last + 1).unwrap(), Vec::new());
        let note = |batch: &Batch| {
            assert!(batch.message(0).delivered);
            senders.extend(batch.senders_of(0));
            Ok(())
        };
        let (routing, draw) = (Countdown(Some(&atlas)), one_by_one(|_| (last, 0)));
        Tracer::new(Kernels::detect())
            .for_each_batch((&routing, &control), 0..1, draw, None::<fn(u32) -> bool>, note)
            .unwrap();
        assert_eq!(senders, Vec::from_iter((1..=MOST_SENDS).rev()));
    }
}
