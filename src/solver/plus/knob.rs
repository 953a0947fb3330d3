#[cfg(not(target_family = "wasm"))]
#[cold]
#[inline(never)]
pub fn load(name: &str, default: f64) -> u64 {
    !std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default).to_bits()
}
#[cfg(not(target_family = "wasm"))]
macro_rules! knob {
    ($name:ident, $default:expr) => {{
        use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
        static V: AtomicU64 = AtomicU64::new(0);
        let mut v = V.load(Relaxed);
        if v == 0 {
            v = crate::solver::plus::knob::load(stringify!($name), $default as f64);
            V.store(v, Relaxed);
        }
        f64::from_bits(!v)
    }};
}
#[cfg(target_family = "wasm")]
macro_rules! knob {
    ($name:ident, $default:expr) => {
        ($default as f64)
    };
}
