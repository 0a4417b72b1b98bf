//! A node's next hops by rising target, as they are found.

/// The targets from the previous span's end up to, but without, `end` all go to `next`.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub end: u32,
    pub next: u32,
}

#[inline(always)]
pub fn push(spans: &mut Vec<Span>, end: u32, next: u32) {
    match spans.last_mut() {
        Some(last) if last.next == next => last.end = end,
        _ => spans.push(Span { end, next }),
    }
}
