//! A round's deliveries under full cooperation, by component.

use crate::graph::Components;
use crate::route::{Batch, Tally};

#[derive(Default)]
pub struct ComponentTallies {
    tallies: Vec<Tally>,
    /// The components with a delivery, which are few even where components are many.
    touched: Vec<u32>,
}

impl ComponentTallies {
    pub fn clear(&mut self) {
        self.touched
            .drain(..)
            .for_each(|component| self.tallies[component as usize] = Tally::default());
    }

    #[inline(always)]
    pub fn count(&mut self, batch: &Batch, components: &Components) {
        self.tallies.resize(components.sizes.len(), Tally::default());
        // Nearly all deliveries are in one component, which gets what the others leave.
        let mut rest = Tally::of_all(batch);
        if components.sizes.len() > 1 {
            for message in batch.messages() {
                let component = components.of_node[message.source as usize];
                if (component ^ components.a_largest) & u32::from(message.delivered).wrapping_neg()
                    != 0
                {
                    self.add(component, Tally::of(message));
                    rest = rest - Tally::of(message);
                }
            }
        }
        self.add(components.a_largest, rest);
    }

    fn add(&mut self, component: u32, more: Tally) {
        let tally = &mut self.tallies[component as usize];
        if tally.delivered == 0 && more.delivered > 0 {
            self.touched.push(component);
        }
        *tally += more;
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.touched.iter().map(|&component| (component as usize, self.tallies[component as usize]))
    }
}
