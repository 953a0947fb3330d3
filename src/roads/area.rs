//! The part of the world whose roads are kept.

use super::Location;
use crate::geometry::distance::EARTH_RADIUS_KM;
use crate::model::InputError;
use crate::say;
use serde::{Deserialize, Serialize};

/// The way between two places may lead this far outside their box, or this share of its diagonal if that is more.
const LEAST_MARGIN_KM: f64 = 10.0;
const MARGIN_SHARE: f64 = 0.25;

const KM_PER_DEGREE: f64 = EARTH_RADIUS_KM * std::f64::consts::PI / 180.0;

/// A box on the globe.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Area {
    /// Its south-west corner.
    pub low: Location,
    /// Its north-east corner.
    pub high: Location,
}

impl Area {
    pub(super) const EMPTY: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    /// The box of some places, with a margin for detours.
    pub fn around(places: &[Location]) -> Result<Self, InputError> {
        let area = Self::of(places)?;
        let [width, height] = area.sides_km();
        Ok(area.widened(LEAST_MARGIN_KM.max(MARGIN_SHARE * width.hypot(height))))
    }

    pub(super) fn of(places: &[Location]) -> Result<Self, InputError> {
        if places.is_empty() {
            let text = say!(
                "Only the roads around the centers and fields are kept, and there are none. Add them first."
            );
            return Err(InputError::new("fields", "empty", text));
        }
        Ok(places.iter().fold(Self::EMPTY, |area, &place| area.with(place)))
    }

    #[inline]
    pub(super) fn with(self, [x, y]: Location) -> Self {
        let Self { low, high } = self;
        Self { low: [low[0].min(x), low[1].min(y)], high: [high[0].max(x), high[1].max(y)] }
    }

    pub(super) fn within(self, other: Self) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].max(other.low[axis])),
            high: [0, 1].map(|axis| self.high[axis].min(other.high[axis])),
        }
    }

    #[inline]
    pub(super) fn contains(&self, [x, y]: Location) -> bool {
        (self.low[0]..=self.high[0]).contains(&x) && (self.low[1]..=self.high[1]).contains(&y)
    }

    pub(super) fn sides_km(&self) -> [f64; 2] {
        [0, 1].map(|axis| (self.high[axis] - self.low[axis]) * self.km_per_degree()[axis])
    }

    pub(super) fn widened(self, km: f64) -> Self {
        let [x, y] = self.km_per_degree().map(|scale| km / scale);
        let wide =
            Self { low: [self.low[0] - x, self.low[1] - y], high: [self.high[0] + x, self.high[1] + y] };
        wide.within(Self { low: [-180.0, -90.0], high: [180.0, 90.0] })
    }

    fn km_per_degree(&self) -> [f64; 2] {
        let latitude = (self.low[1] + self.high[1]) / 2.0;
        [KM_PER_DEGREE * latitude.to_radians().cos().max(0.01), KM_PER_DEGREE]
    }
}
