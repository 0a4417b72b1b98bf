//! Sixteen lanes in single precision. The compiler finds these instructions too seldom by itself.

use std::array::from_fn;

use crate::bits::lanes_where;
use crate::game::state::{GROUP, spread};

pub const WIDTH: usize = 2 * GROUP;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Floats(pub [f32; WIDTH]);

/// Every implementation rounds as `Portable` does.
pub trait Arithmetic: Copy {
    type Vector: Copy;

    /// Runs `work` compiled for these instructions.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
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

macro_rules! on_halves {
    ($operation:expr, $a:expr, $b:expr) => {
        [$operation($a[0], $b[0]), $operation($a[1], $b[1])]
    };
}

#[derive(Clone, Copy)]
pub struct Portable;

/// The compiler keeps eight floats in registers, but not sixteen.
type Half = [f32; GROUP];

impl Arithmetic for Portable {
    type Vector = [Half; 2];

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, floats: Floats) -> Self::Vector {
        let (halves, _) = floats.0.as_chunks();
        [halves[0], halves[1]]
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector) -> Floats {
        let mut floats = Floats::default();
        floats.0.copy_from_slice(vector.as_flattened());
        floats
    }

    fn splat(self, value: f32) -> Self::Vector {
        [[value; GROUP]; 2]
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        on_halves!(|a: Half, b: Half| from_fn(|k| a[k] + b[k]), a, b)
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        on_halves!(|a: Half, b: Half| from_fn(|k| a[k] - b[k]), a, b)
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        on_halves!(|a: Half, b: Half| from_fn(|k| a[k] * b[k]), a, b)
    }

    #[inline(always)]
    fn only(self, vector: Self::Vector, mask: u64) -> Self::Vector {
        let masks = [spread(mask), spread(mask >> GROUP)];
        let only = |half: Half, mask: [i32; GROUP]| {
            from_fn(|k| f32::from_bits(half[k].to_bits() & mask[k] as u32))
        };
        on_halves!(only, vector, masks)
    }

    #[inline(always)]
    fn above(self, a: Self::Vector, b: Self::Vector) -> u64 {
        lanes_where::<GROUP>(|k| a[0][k] > b[0][k])
            | lanes_where::<GROUP>(|k| a[1][k] > b[1][k]) << GROUP
    }
}

#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, Avx512};

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Arithmetic, Floats, GROUP, spread};
    use crate::simd::Kernels;

    #[derive(Clone, Copy)]
    pub struct Avx2(Kernels);

    impl Avx2 {
        pub fn of(kernels: Kernels) -> Option<Self> {
            kernels.avx2().then_some(Self(kernels))
        }
    }

    #[derive(Clone, Copy)]
    pub struct Avx512(Kernels);

    impl Avx512 {
        pub fn of(kernels: Kernels) -> Option<Self> {
            kernels.avx512().then_some(Self(kernels))
        }
    }

    macro_rules! methods {
        ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty { $body:expr })*) => {$(
            #[inline(always)]
            fn $name(self, $($argument: $type),*) -> $result {
                // SAFETY: `self` exists only on a processor that has its instructions. Any bytes
                // are a vector, or floats.
                unsafe { $body }
            }
        )*};
    }

    type Halves = [__m256; 2];

    impl Arithmetic for Avx2 {
        type Vector = Halves;

        #[inline(always)]
        fn run<T>(self, work: impl FnOnce() -> T) -> T {
            // SAFETY: `of` made sure. It spares a portable copy of `work`.
            unsafe { std::hint::assert_unchecked(self.0.avx2()) };
            self.0.run(work)
        }

        methods! {
            fn load(floats: Floats) -> Halves { transmute::<Floats, Halves>(floats) }
            fn store(vector: Halves) -> Floats { transmute::<Halves, Floats>(vector) }
            fn splat(value: f32) -> Halves { [_mm256_set1_ps(value); 2] }
            fn add(a: Halves, b: Halves) -> Halves { on_halves!(_mm256_add_ps, a, b) }
            fn sub(a: Halves, b: Halves) -> Halves { on_halves!(_mm256_sub_ps, a, b) }
            fn mul(a: Halves, b: Halves) -> Halves { on_halves!(_mm256_mul_ps, a, b) }
            fn only(vector: Halves, mask: u64) -> Halves {{
                let masks = [spread(mask), spread(mask >> GROUP)];
                let masks = transmute::<[[i32; GROUP]; 2], Halves>(masks);
                on_halves!(_mm256_and_ps, vector, masks)
            }}
            fn above(a: Halves, b: Halves) -> u64 {{
                let [low, high] = on_halves!(_mm256_cmp_ps::<_CMP_GT_OQ>, a, b);
                (_mm256_movemask_ps(low) | _mm256_movemask_ps(high) << GROUP) as u64
            }}
        }
    }

    impl Arithmetic for Avx512 {
        type Vector = __m512;

        #[inline(always)]
        fn run<T>(self, work: impl FnOnce() -> T) -> T {
            // SAFETY: as for `Avx2`.
            unsafe { std::hint::assert_unchecked(self.0.avx512()) };
            self.0.run_widest(work)
        }

        methods! {
            fn load(floats: Floats) -> __m512 { transmute::<Floats, __m512>(floats) }
            fn store(vector: __m512) -> Floats { transmute::<__m512, Floats>(vector) }
            fn splat(value: f32) -> __m512 { _mm512_set1_ps(value) }
            fn add(a: __m512, b: __m512) -> __m512 { _mm512_add_ps(a, b) }
            fn sub(a: __m512, b: __m512) -> __m512 { _mm512_sub_ps(a, b) }
            fn mul(a: __m512, b: __m512) -> __m512 { _mm512_mul_ps(a, b) }
            fn only(vector: __m512, mask: u64) -> __m512 { _mm512_maskz_mov_ps(mask as u16, vector) }
            fn above(a: __m512, b: __m512) -> u64 { _mm512_cmp_ps_mask::<_CMP_GT_OQ>(a, b).into() }
        }
    }
}
