//! Angles as fractions of a turn in 32 bits, so that wrapping round the circle is free and exact.

use std::f64::consts::TAU;

pub type Angle = u32;

/// Units of [`Angle`] in a radian.
pub const PER_RADIAN: f64 = (1u64 << 32) as f64 / TAU;
pub const HALF_TURN: f32 = (1u64 << 31) as f32;

/// The shorter way round between two angles.
#[inline]
pub fn gap(a: Angle, b: Angle) -> f32 {
    (a.wrapping_sub(b) as i32 as f32).abs()
}

#[inline]
pub fn shifted(angle: Angle, by: f32) -> Angle {
    angle.wrapping_add(by as i64 as u32)
}

pub fn radians(angle: Angle) -> f64 {
    f64::from(angle) / PER_RADIAN
}
