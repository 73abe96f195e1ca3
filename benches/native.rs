//! Runs baselines with the instructions that an expert's own build would have.
#![allow(unsafe_code, reason = "instructions beyond the default build's")]

/// Whether `run` adds `popcnt`, BMI and AVX2.
pub fn is_available() -> bool {
    cfg_select! {
        target_arch = "x86_64" => {
            is_x86_feature_detected!("popcnt")
                && is_x86_feature_detected!("lzcnt")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("avx2")
        }
        _ => { false }
    }
}

/// Only what inlines into `work` gains, so it and all that it calls should be `inline(always)`.
#[inline(always)]
pub fn run<O>(work: impl FnOnce() -> O) -> O {
    #[cfg(target_arch = "x86_64")]
    if is_available() {
        #[target_feature(enable = "popcnt,lzcnt,bmi1,bmi2,avx2")]
        fn with_features<O>(work: impl FnOnce() -> O) -> O {
            work()
        }
        // SAFETY: each of those features has just been detected.
        return unsafe { with_features(work) };
    }
    work()
}
