//! Which keys of a season a problem uses. A problem with none is a plain day, or several.

use super::Problem;

/// A key, and the first place where a problem has it.
pub(crate) struct SeasonKey {
    pub name: &'static str,
    /// Such as `fields[3].revenue`.
    #[cfg_attr(not(feature = "solver"), allow(dead_code))]
    pub path: String,
}

impl Problem {
    pub(crate) fn season_keys(&self) -> Vec<SeasonKey> {
        let mut found: Vec<SeasonKey> = Vec::new();
        let mut note = |owner: &dyn Fn() -> String, keys: &[(&'static str, bool)]| {
            for &(name, is_given) in keys {
                if is_given && found.iter().all(|key| key.name != name) {
                    found.push(SeasonKey { name, path: owner() + name });
                }
            }
        };
        note(&String::new, &[("minPieceHa", self.min_piece_ha.is_some()), ("hours", self.hours.is_some())]);
        if let Some(costs) = &self.costs {
            note(
                &|| "costs.".to_string(),
                &[
                    ("delayPerHaDay", costs.delay_per_ha_day.is_some()),
                    ("revenuePerHa", costs.revenue_per_ha.is_some()),
                ],
            );
        }
        for (index, machine) in self.machines.iter().enumerate() {
            note(
                &|| format!("machines[{index}]."),
                &[
                    ("costPerHour", machine.cost_per_hour.is_some()),
                    ("overnightCost", machine.overnight_cost.is_some()),
                    ("setupMin", machine.setup_min.is_some()),
                    ("tank", machine.tank.is_some()),
                    ("breaks", machine.breaks.is_some()),
                    ("outages", !machine.outages_in_place.is_empty()),
                ],
            );
        }
        for (index, field) in self.fields.iter().enumerate() {
            note(
                &|| format!("fields[{index}]."),
                &[
                    ("minPieceHa", field.min_piece_ha.is_some()),
                    ("hours", field.hours.is_some()),
                    ("after", field.after.is_some()),
                    ("finishBy", field.finish_by.is_some()),
                    ("delayPerHaDay", field.delay_per_ha_day.is_some()),
                    ("revenue", field.revenue.is_some()),
                ],
            );
        }
        found
    }
}
