#[cfg(not(target_family = "wasm"))]
macro_rules! knob {
    ($name:ident, $default:expr) => {{
        static V: std::sync::OnceLock<f64> = std::sync::OnceLock::new();
        *V.get_or_init(|| {
            std::env::var(stringify!($name)).ok().and_then(|v| v.parse().ok()).unwrap_or($default as f64)
        })
    }};
}
#[cfg(target_family = "wasm")]
macro_rules! knob {
    ($name:ident, $default:expr) => {
        ($default as f64)
    };
}
