//! Eight lanes in single precision. The compiler finds these instructions too seldom by itself.

use super::bits::lanes_where;
use super::rows::{GROUP, spread};

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Floats(pub [f32; GROUP]);

/// Every implementation rounds as `Portable` does.
pub trait Arithmetic: Copy {
    type Vector: Copy;

    fn load(self, floats: Floats) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> Floats;
    fn splat(self, value: f32) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 0 in the lanes that the mask's lowest bits leave out.
    fn only(self, vector: Self::Vector, mask: u64) -> Self::Vector;
    /// The lanes in which `a > b`.
    fn above(self, a: Self::Vector, b: Self::Vector) -> u64;
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Arithmetic for Portable {
    type Vector = [f32; GROUP];

    fn load(self, floats: Floats) -> Self::Vector {
        floats.0
    }

    fn store(self, vector: Self::Vector) -> Floats {
        Floats(vector)
    }

    fn splat(self, value: f32) -> Self::Vector {
        [value; GROUP]
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|k| a[k] + b[k])
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|k| a[k] - b[k])
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|k| a[k] * b[k])
    }

    #[inline(always)]
    fn only(self, vector: Self::Vector, mask: u64) -> Self::Vector {
        let mask = spread(mask);
        std::array::from_fn(|k| f32::from_bits(vector[k].to_bits() & mask[k] as u32))
    }

    #[inline(always)]
    fn above(self, a: Self::Vector, b: Self::Vector) -> u64 {
        lanes_where::<GROUP>(|k| a[k] > b[k])
    }
}

#[cfg(target_arch = "x86_64")]
pub use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Arithmetic, Floats, GROUP, spread};
    use crate::simd::Kernels;

    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn of(kernels: Kernels) -> Option<Self> {
            kernels.avx2().then_some(Self(()))
        }
    }

    macro_rules! methods {
        ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty { $body:expr })*) => {$(
            #[inline(always)]
            fn $name(self, $($argument: $type),*) -> $result {
                // SAFETY: an `Avx2` exists only on a processor that has it. Any 32 bytes are a
                // vector, or eight floats.
                unsafe { $body }
            }
        )*};
    }

    impl Arithmetic for Avx2 {
        type Vector = __m256;

        methods! {
            fn load(floats: Floats) -> __m256 { transmute::<Floats, __m256>(floats) }
            fn store(vector: __m256) -> Floats { transmute::<__m256, Floats>(vector) }
            fn splat(value: f32) -> __m256 { _mm256_set1_ps(value) }
            fn add(a: __m256, b: __m256) -> __m256 { _mm256_add_ps(a, b) }
            fn sub(a: __m256, b: __m256) -> __m256 { _mm256_sub_ps(a, b) }
            fn mul(a: __m256, b: __m256) -> __m256 { _mm256_mul_ps(a, b) }
            fn only(vector: __m256, mask: u64) -> __m256 {
                _mm256_and_ps(vector, transmute::<[i32; GROUP], __m256>(spread(mask)))
            }
            fn above(a: __m256, b: __m256) -> u64 {
                _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_GT_OQ>(a, b)) as u64
            }
        }
    }
}
