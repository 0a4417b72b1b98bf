//! The routes of many messages, as if every node cooperated.
//!
//! A defector only cuts a route short, so one batch serves every assignment of strategies.

/// The routes of some messages. Send `m` is message `m`'s first, so each has at least one.
#[derive(Debug, Default)]
pub struct Batch {
    pub(super) targets: Vec<u32>,
    /// By message: twice its number of sends, plus 1 if it arrives.
    pub(super) endings: Vec<u32>,
    pub(super) n_sends: usize,
    /// By send, and longer than `n_sends`: who sends, which message, and that message's next send.
    pub(super) senders: Vec<u32>,
    pub(super) messages: Vec<u32>,
    pub(super) onward: Vec<u32>,
}

#[derive(Debug, Clone, Copy)]
pub struct Message {
    pub source: u32,
    pub target: u32,
    pub sends: u32,
    pub delivered: bool,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.targets.len()
    }

    #[inline(always)]
    pub fn message(&self, m: usize) -> Message {
        // Equal lengths leave a loop a single check of bounds.
        let (sources, endings) = (&self.senders[..self.len()], &self.endings[..self.len()]);
        Message::new(sources[m], self.targets[m], endings[m])
    }

    #[inline(always)]
    pub fn messages(&self) -> impl ExactSizeIterator<Item = Message> {
        let fields = self.senders.iter().zip(&self.targets).zip(&self.endings);
        fields.map(|((&source, &target), &ending)| Message::new(source, target, ending))
    }

    pub fn targets(&self) -> &[u32] {
        &self.targets
    }

    /// For every send, each message's in the order of its route: who sends, and which message.
    #[inline(always)]
    pub fn columns(&self) -> (&[u32], &[u32]) {
        (&self.senders[..self.n_sends], &self.messages[..self.n_sends])
    }

    /// For every send but a source's: who sends, and which message.
    #[inline(always)]
    pub fn relays(&self) -> (&[u32], &[u32]) {
        (&self.senders[self.len()..self.n_sends], &self.messages[self.len()..self.n_sends])
    }

    /// Every `(message, sender)`, each message's in the order of its route.
    #[inline(always)]
    pub fn sends(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        let sends = self.messages[..self.n_sends].iter().zip(&self.senders);
        sends.map(|(&message, &sender)| (message as usize, sender as usize))
    }

    /// The nodes that send message `m`, from its source on.
    #[inline(always)]
    pub fn senders_of(&self, m: usize) -> impl Iterator<Item = usize> {
        let mut send = m;
        (0..self.endings[m] / 2).map(move |_| {
            let sender = self.senders[send];
            send = self.onward[send] as usize;
            sender as usize
        })
    }

    pub(super) fn make_room(&mut self, sends: usize) {
        if self.senders.len() < sends {
            for column in [&mut self.senders, &mut self.messages, &mut self.onward] {
                column.resize(sends, 0);
            }
        }
    }
}

impl Message {
    #[inline(always)]
    fn new(source: u32, target: u32, ending: u32) -> Self {
        Self { source, target, sends: ending / 2, delivered: ending % 2 == 1 }
    }
}
