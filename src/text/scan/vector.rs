//! The vector scanner: SSE2 or AVX2 on x86-64 and NEON on aarch64, from one source.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u8x32, u8x64};

use super::{Class, Job, Scanner};

#[derive(Clone, Copy)]
pub(super) struct Vector<S>(pub S);

macro_rules! classify {
    ($bytes:expr, $class:expr) => {{
        let (bytes, class) = ($bytes, $class);
        // No byte is below zero, so without `controls` this starts from the empty set.
        let mut members = bytes.simd_lt(if class.controls { b' ' } else { 0 });
        for &byte in class.listed {
            members |= bytes.simd_eq(byte);
        }
        if let Some(least) = class.from {
            members |= bytes.simd_ge(least);
        }
        if class.inverted { !members.to_bitmask() } else { members.to_bitmask() }
    }};
}

impl<S: Simd> Scanner for Vector<S> {
    #[inline(always)]
    fn mask32(self, block: &[u8; 32], class: Class) -> u32 {
        classify!(u8x32::load_array_ref(self.0, block), class) as u32
    }

    #[inline(always)]
    fn mask64(self, block: &[u8; 64], class: Class) -> u64 {
        classify!(u8x64::load_array_ref(self.0, block), class)
    }
}

/// Evaluates `$work` with the vectors that every processor of the target has.
macro_rules! with_baseline {
    ($scanner:ident => $work:expr) => {{
        let level = Level::baseline();
        // Unlike `dispatch!`, this is sure to be inlined.
        #[cfg(target_arch = "x86_64")]
        if let Some($scanner) = level.as_sse2().map(Vector) {
            return $work;
        }
        dispatch!(level, simd => {
            let $scanner = Vector(simd);
            $work
        })
    }};
}

/// Runs `job` with AVX2 if this processor has it. AVX-512 was no quicker on lines this short.
#[inline(always)]
pub fn with_widest<J: Job>(job: J) -> J::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = Level::new().as_avx2() {
        return avx2.vectorize(
            #[inline(always)]
            || job.run(Vector(avx2)),
        );
    }
    with_narrowest(job)
}

fn with_narrowest<J: Job>(job: J) -> J::Output {
    with_baseline!(scanner => job.run(scanner))
}

/// [`Scanner::find`] for code outside a [`Job`].
#[inline(always)]
pub fn find(text: &[u8], from: usize, class: Class) -> usize {
    with_baseline!(scanner => scanner.find(text, from, class))
}

/// The scanner for code outside a [`Job`].
#[derive(Clone, Copy)]
pub struct Baseline;

impl Scanner for Baseline {
    #[inline(always)]
    fn mask32(self, block: &[u8; 32], class: Class) -> u32 {
        with_baseline!(scanner => scanner.mask32(block, class))
    }

    #[inline(always)]
    fn mask64(self, block: &[u8; 64], class: Class) -> u64 {
        with_baseline!(scanner => scanner.mask64(block, class))
    }
}
