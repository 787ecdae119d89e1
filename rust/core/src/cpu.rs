//! Runs a hot loop with the best instructions of this processor, which is asked at run time.
//!
//! Rust never fuses or reorders floating-point operations, so every version gives the same result.
//! NEON needs no version: every 64-bit Arm processor has it.

/// Only what is inlined into `work` gains, so mark the closure and the loop `#[inline(always)]`.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
pub fn dispatched<T, Work: FnOnce() -> T>(work: Work) -> T {
    work()
}
