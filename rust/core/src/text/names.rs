//! Numbering distinct texts in the order in which they appear.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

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
    /// A text's number, which is the next one if the text is new.
    pub(super) fn code(&mut self, name: &[u8]) -> u32 {
        let Self { bytes, ends, table, hasher } = self;
        let hash = hasher.hash_one(name);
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
