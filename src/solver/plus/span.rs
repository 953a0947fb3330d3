//! Two times side by side in one vector, which keeps `min` and `max` free of branches.

use wide::f64x2;

/// A first and a last time.
#[derive(Clone, Copy)]
pub struct Span(f64x2);

/// How far spans have started after their windows, and how far they have ended before them.
#[derive(Clone, Copy)]
pub struct Outside(f64x2);

impl Span {
    #[inline(always)]
    pub fn new(first: f64, last: f64) -> Self {
        Self(f64x2::from([first, last]))
    }

    #[inline(always)]
    pub fn first(self) -> f64 {
        self.0.to_array()[0]
    }

    #[inline(always)]
    pub fn last(self) -> f64 {
        self.0.to_array()[1]
    }

    #[inline(always)]
    pub fn later_by(self, minutes: f64) -> Self {
        Self(self.0 + f64x2::splat(minutes))
    }

    /// Brings it within a window, and adds to `outside` how far it lay outside.
    #[inline(always)]
    pub fn within(self, from: f64, until: f64, outside: &mut Outside) -> Self {
        let held = self.0.fast_max(f64x2::splat(from)).fast_min(f64x2::splat(until));
        outside.0 += ((self.0 - held) * f64x2::from([1.0, -1.0])).fast_max(f64x2::ZERO);
        Self(held)
    }
}

impl Outside {
    pub const NONE: Self = Self(f64x2::ZERO);

    #[inline(always)]
    pub fn after(self) -> f64 {
        self.0.to_array()[0]
    }

    #[inline(always)]
    pub fn before(self) -> f64 {
        self.0.to_array()[1]
    }
}
