//! Random numbers and places. They use no sine or logarithm, whose last digits differ between platforms.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub fn tidy(value: f64, steps_per_unit: f64) -> f64 {
    (value * steps_per_unit).round() / steps_per_unit
}

/// The longitude and latitude of a place that lies some km east and north of `middle`.
pub fn on_map(middle: [f64; 2], km_per_longitude: f64, [east, north]: [f64; 2]) -> [f64; 2] {
    [middle[0] + east / km_per_longitude, middle[1] + north / 111.0].map(|degrees| tidy(degrees, 1e5))
}

/// The squared distance to the nearest site, and its index.
pub fn nearest(sites: &[[f64; 2]], [x, y]: [f64; 2]) -> (f64, usize) {
    let squares = sites.iter().map(|site| (site[0] - x) * (site[0] - x) + (site[1] - y) * (site[1] - y));
    squares.zip(0..).fold((f64::INFINITY, 0), |best, next| if next.0 < best.0 { next } else { best })
}

/// The place that is farthest from its nearest site.
pub fn loneliest(places: [[f64; 2]; 6], sites: &[[f64; 2]]) -> [f64; 2] {
    places.into_iter().fold(places[0], |a, b| if nearest(sites, b).0 > nearest(sites, a).0 { b } else { a })
}

/// Random draws. None is a `usize`, whose width would make them differ between WebAssembly and native code.
pub struct Draw(Xoshiro256PlusPlus);

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// From 0 to below 1.
    pub fn share(&mut self) -> f64 {
        self.0.random()
    }

    pub fn whole(&mut self, least: u32, most: u32) -> f64 {
        f64::from(self.0.random_range(least..=most))
    }

    fn place(&mut self, side_km: f64) -> [f64; 2] {
        [(); 2].map(|()| self.share() * side_km)
    }

    /// Each center is the loneliest of a few places, so that they spread over the land as real ones do.
    pub fn sites(&mut self, count: u32, side_km: f64) -> Vec<[f64; 2]> {
        if count == 1 {
            return vec![[side_km / 2.0; 2]];
        }
        let mut sites = Vec::new();
        for _ in 0..count {
            let places = [(); 6].map(|()| self.place(side_km * 0.84).map(|km| km + side_km * 0.08));
            sites.push(loneliest(places, &sites));
        }
        sites
    }

    pub fn place_within(&mut self, km: f64, sites: &[[f64; 2]], side_km: f64) -> ([f64; 2], usize) {
        loop {
            let place = self.place(side_km);
            let (square, center) = nearest(sites, place);
            if square <= km * km {
                return (place, center);
            }
        }
    }
}
