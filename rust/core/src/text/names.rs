//! Numbering distinct texts in the order in which they appear.

use std::hash::BuildHasher;
use std::hint::black_box;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Field;

/// The texts lie end to end and the table holds only numbers: look-ups wait on memory, and this
/// keeps a few hundred thousand names within the cache.
#[derive(Debug, Default)]
pub struct Names {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

fn text<'a>(bytes: &'a [u8], ends: &[usize], code: u32) -> &'a [u8] {
    let code = code as usize;
    &bytes[code.checked_sub(1).map_or(0, |before| ends[before])..ends[code]]
}

impl Names {
    /// Appends the numbers of a batch of texts.
    ///
    /// A look-up is a chain of cache misses. Short passes that only touch each link of the chain
    /// let the misses of the whole batch overlap.
    pub(super) fn number(&mut self, batch: &[Field<'_>], codes: &mut Vec<u32>) {
        let hashes: Vec<u64> = batch.iter().map(|name| self.hasher.hash_one(&**name)).collect();
        let likely: Vec<u32> =
            hashes.iter().filter_map(|&hash| self.table.find(hash, |_| true).copied()).collect();
        let ends: Vec<usize> = likely.iter().map(|&code| self.ends[code as usize]).collect();
        black_box(ends.iter().filter_map(|&end| self.bytes[..end].last()).fold(0, |a, b| a ^ b));
        codes.extend(batch.iter().zip(hashes).map(|(name, hash)| self.code(name, hash)));
    }

    /// A text's number, which is the next one if the text is new.
    fn code(&mut self, name: &[u8], hash: u64) -> u32 {
        let Self { bytes, ends, table, hasher } = self;
        if let Some(&code) = table.find(hash, |&code| text(bytes, ends, code) == name) {
            return code;
        }
        let code = ends.len() as u32;
        bytes.extend(name);
        ends.push(bytes.len());
        table.insert_unique(hash, code, |&code| hasher.hash_one(text(bytes, ends, code)));
        code
    }

    /// The texts, by rising number.
    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.ends.len() as u32).map(|code| text(&self.bytes, &self.ends, code))
    }
}
