//! A random stream read in sequence, for searches whose number of draws is not known beforehand.

use crate::random::Stream;

pub struct Draws {
    stream: Stream,
    drawn: u64,
}

impl Draws {
    pub fn new(stream: Stream) -> Self {
        Self { stream, drawn: 0 }
    }

    fn next_index(&mut self) -> u64 {
        self.drawn += 1;
        self.drawn
    }

    /// Uniform on (0, 1).
    pub fn uniform(&mut self) -> f64 {
        let index = self.next_index();
        self.stream.uniform(index)
    }

    /// Uniform on (−1, 1).
    pub fn signed(&mut self) -> f64 {
        2.0 * self.uniform() - 1.0
    }

    /// Uniform on `0..n`.
    pub fn below(&mut self, n: usize) -> usize {
        let index = self.next_index();
        self.stream.below(index, n as u32) as usize
    }
}
