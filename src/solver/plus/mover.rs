//! One move on one particle: what every operator works with, and the rule that keeps or undoes it.

use super::particle::{Particle, TourIx};
use super::shared::Shared;
use super::tuning::{chains, crossing::POOLED_WITHIN, moves, recreate::OPEN_TOUR, refills, ruin, stretches};
use crate::plan::{FieldIx, Instance, SlotIx, Task, smaller};
use crate::solver::Random;

/// The operators. Each has a file: `ruin`, `recreate`, `reassign`, `tails`, `stretches`, `reorder`, `trips`, `days`
/// and `missing_roads`.
pub struct Mover<'a> {
    pub instance: &'a Instance,
    pub shared: &'a mut Shared,
    pub particle: &'a mut Particle,
}

impl Mover<'_> {
    /// One move of simulated annealing, around a random field.
    pub fn mutate(&mut self, temperature: f64) {
        if self.instance.is_plain {
            self.try_tails(temperature);
        }
        // Stretches know a plain day, straight lines and served fields.
        let facts = &self.shared.facts;
        let has_stretches =
            self.instance.is_plain && !facts.is_by_road && self.particle.left_out.unserved == 0;
        let share = stretches::SHARE[usize::from(facts.pays_for_km_alone || self.shared.is_hurried)];
        if has_stretches && self.shared.random.chance(share) {
            self.move_on_copy(temperature);
        } else {
            self.move_on_tours(temperature, moves::REASSIGN[usize::from(has_stretches)]);
        }
        self.particle.penalties.adapt(self.particle.excess());
    }

    /// Makes moves at steeply rising penalties, until the plan keeps its limits or this much work is done.
    pub fn mend(&mut self, temperature: f64, until: u64) {
        let penalties = self.particle.penalties;
        self.shared.is_mending = true;
        // One that is squeezing further fields in would only drop them.
        while !self.particle.broken.is_empty()
            && self.particle.left_out.unserved >= self.particle.best_score.unserved
            && self.shared.work < until
        {
            self.particle.penalties.press();
            self.mutate(temperature);
        }
        self.shared.is_mending = false;
        // Long tours get few moves in a step, and the next must go on from these prices.
        if self.shared.work < until {
            self.particle.penalties = penalties;
        }
    }

    /// A move that is worked out on a light copy, and touches the tours only if it promises to be kept.
    fn move_on_copy(&mut self, temperature: f64) {
        let (seed, allowance) = (self.seed(), self.allowance(temperature));
        let index = self.particle.tour_of[seed];
        if self.is_due_for_reordering(index) {
            self.reorder(index, temperature);
        } else {
            self.rebuild_stretches(seed, allowance);
        }
        if self.particle.touched.is_empty() {
            self.shared.moves += 1;
        } else {
            self.settle(allowance);
        }
    }

    /// `reassigning` is the share of these moves that reassign a tour.
    fn move_on_tours(&mut self, temperature: f64, reassigning: f64) {
        // A unit that is out and has no further task today is near no field, so no move would mend its night.
        let is_idle = |index: &&TourIx| self.particle.tours[**index].tasks.is_empty();
        if let Some(&index) = self.particle.broken.iter().find(is_idle) {
            self.particle.choose_night(self.instance, &self.shared.facts, index);
        }
        let (seed, allowance) = (self.seed(), self.allowance(temperature));
        let index = self.any_tour_of(seed);
        let may_stay_out =
            index.is_real() && self.instance.slots[self.particle.tours[index].slot].nights.is_some();
        let draw = if index.is_real() { self.shared.random.unit() } else { 1.0 };
        let may_be_cut_off =
            self.shared.facts.has_missing_roads && (index == TourIx::UNSERVED || self.instance.is_plain);
        let (is_changed, follow_up) = if may_be_cut_off
            && self.shared.random.chance(moves::THROUGH_OTHERS[usize::from(index.is_real())])
        {
            self.serve_through_others(seed, allowance);
            (false, 0.0)
        } else if index.is_real() && self.shared.facts.has_tanks && self.shared.random.chance(refills::CHANGE)
        {
            self.change_refill(seed, index);
            (false, 0.0)
        } else if index.is_real()
            && self.shared.facts.has_tanks
            && !self.shared.facts.ties_routes()
            && self.shared.random.chance(refills::MOVE_TRIPS)
        {
            self.move_trips(index);
            (false, 0.0)
        } else if index.is_real()
            && self.shared.facts.has_chains()
            && self.shared.random.chance(chains::DEPARTURE)
        {
            self.change_departure(seed, index);
            (false, 0.0)
        } else if draw < moves::TAILS {
            (self.swap_tails(seed, index), moves::AFTER_TAILS)
        } else if draw >= moves::TAILS + reassigning {
            if may_stay_out && self.shared.random.chance(moves::NIGHT) {
                self.change_night(index);
            }
            let is_opening = self.shared.random.chance(OPEN_TOUR);
            self.rebuild_around(seed, allowance, is_opening);
            (false, 0.0)
        } else if may_stay_out && self.shared.random.chance(moves::DAYS) {
            (self.move_days(seed, index), moves::AFTER_REASSIGN)
        } else {
            (self.reassign(seed, index), moves::AFTER_REASSIGN)
        };
        if is_changed {
            self.complete();
            if self.particle.rise() > allowance && self.shared.random.chance(follow_up) {
                self.rebuild_around(seed, allowance, false);
            }
        }
        self.settle(allowance);
    }

    pub fn rebuild_around(&mut self, seed: FieldIx, allowance: f64, is_opening: bool) {
        let (facts, index) = (&self.shared.facts, self.particle.tour_of[seed]);
        if (facts.has_revenue || facts.ties_routes())
            && index.is_real()
            && self.shared.random.chance(ruin::WHOLE_TOUR)
        {
            self.ruin_tour(index);
        } else if let Some(other) = self.distant_partner(seed) {
            self.ruin(seed, ruin::DISTANT_CUT);
            self.ruin(other, ruin::DISTANT_CUT);
        } else if self.shared.facts.ties_routes() {
            self.ruin(
                seed,
                smaller(ruin::CUT, ruin::TIED_CUT + ruin::TIED_CUT_PER_STOP * self.particle.mean_length()),
            );
        } else {
            self.ruin(seed, ruin::CUT);
        }

        self.recreate(allowance, is_opening);
    }

    /// By chance, a field of like size anywhere in the plan, to be ruined together with the seed.
    #[inline]
    pub fn distant_partner(&mut self, seed: FieldIx) -> Option<FieldIx> {
        let (instance, index) = (self.instance, self.particle.tour_of[seed]);
        let is_trouble =
            if index.is_real() { self.particle.tours[index].is_broken() } else { self.is_required(seed) };
        let apart = |field: FieldIx| (instance.jobs[field].area_ha - instance.jobs[seed].area_ha).abs();
        let (random, chance) =
            (&mut self.shared.random, if is_trouble { ruin::DISTANT_IN_TROUBLE } else { ruin::DISTANT });
        random.chance(chance).then(|| tournament(random, &self.particle.fields, ruin::PARTNER_DRAWS, apart))
    }

    /// By how much a move may raise the cost this time.
    pub fn allowance(&mut self, temperature: f64) -> f64 {
        -temperature * (1.0 - self.shared.random.unit()).ln()
    }

    #[inline]
    pub fn is_required(&self, field: FieldIx) -> bool {
        !self.shared.facts.has_revenue || self.instance.terms[field].revenue.is_none()
    }

    fn seed(&mut self) -> FieldIx {
        let is_fleet_short = self.shared.short_fleet.is_on();
        let (instance, particle, random) = (self.instance, &*self.particle, &mut self.shared.random);
        let urgency =
            moves::ON_BROKEN[usize::from(self.shared.is_mending || particle.best_score.unserved > 0)];
        if !particle.broken.is_empty() && random.chance(urgency) {
            // Large tasks are the ones that are hard to pack.
            let tasks = &particle.tours[random.pick(&particle.broken)].tasks;
            if !tasks.is_empty() {
                return tournament(random, tasks, 3, |task| -task.area_ha).field;
            }
        } else if particle.left_out.unserved > 0 && random.chance(moves::ON_UNSERVED) {
            if is_fleet_short {
                return self.small_unserved();
            }
            let offset = random.below(particle.unserved.len());
            let mut unserved = particle.unserved[offset..].iter().chain(&particle.unserved);
            if let Some(&field) = unserved.find(|&&field| instance.terms[field].revenue.is_none()) {
                let is_unserved = |&field: &FieldIx| particle.tour_of[field] == TourIx::UNSERVED;
                return instance.chains.before(field).take_while(is_unserved).last().unwrap_or(field);
            }
        }
        self.any_field()
    }

    /// A field to start a move on. A large plan's are taken in turn: none is missed, and the tours around each are
    /// still in the processor's cache.
    #[inline]
    pub fn any_field(&mut self) -> FieldIx {
        let (fields, shared) = (&self.particle.fields, &mut *self.shared);
        if fields.len() < moves::SWEEP_FROM_FIELDS {
            return shared.random.pick(fields);
        }
        shared.sweep = (shared.sweep + 1) % fields.len();
        fields[shared.sweep]
    }

    /// Whether the slot's machine may serve all of these.
    #[inline]
    pub fn allows(&self, slot: SlotIx, tasks: &[Task]) -> bool {
        let slot = &self.instance.slots[slot];
        tasks.iter().all(|task| self.instance.allows(slot, &self.instance.jobs[task.field]))
    }

    #[inline]
    pub fn refresh(&mut self, index: TourIx) {
        let work = 2 * self.particle.tours[index].tasks.len() as u64 + 4;
        self.shared.work += if self.instance.is_plain { work } else { 3 * work / 2 };
        self.particle.refresh(self.instance, &self.shared.facts, index);
    }

    /// Lets the refills and the nights follow the tours that the move has changed.
    #[inline]
    pub fn complete(&mut self) {
        if self.shared.facts.has_tanks {
            (0..self.particle.touched.len()).for_each(|at| self.place_refills(self.particle.touched[at]));
        }
        self.choose_nights();
    }

    /// Keeps the move in hand.
    #[inline]
    pub fn commit(&mut self) {
        if self.shared.facts.has_chains() { self.commit_chains() } else { self.particle.commit() }
    }

    #[inline]
    pub fn choose_nights(&mut self) {
        if !self.shared.facts.rows.is_empty() {
            let priced = self.particle.choose_nights(self.instance, &self.shared.facts);
            self.shared.work += 30 * priced + 2 * self.particle.touched.len() as u64;
        }
    }

    /// What the search counts for leaving all of these out.
    #[inline]
    pub fn price_without(&self, fields: &[FieldIx]) -> f64 {
        fields.iter().map(|&field| self.shared.facts.price_without(self.instance, field)).sum::<f64>()
            - self.shared.short_fleet.price_of(fields)
    }

    /// Keeps the move in hand if it is complete and within the allowance, and undoes it otherwise.
    pub fn settle(&mut self, allowance: f64) -> bool {
        let instance = self.instance;
        let is_complete =
            self.shared.loose.is_empty() && (!self.shared.facts.has_chains() || self.follow_chains());
        let (particle, shared) = (&mut *self.particle, &mut *self.shared);
        shared.moves += 1;
        shared.work += 20 + 3 * std::mem::take(&mut particle.driven);
        let dropped = instance.score_without(shared.dropped.iter().copied());
        let taken_in = instance.score_without(shared.taken_in.iter().copied());
        let unserved = f64::from(dropped.unserved) - f64::from(taken_in.unserved);
        let left_out = shared.facts.unserved_price * unserved + (dropped.cost - taken_in.cost);
        let room =
            shared.short_fleet.price_of(&shared.taken_in) - shared.short_fleet.price_of(&shared.dropped);
        let is_kept = is_complete && particle.rise() + left_out + room <= allowance;
        if is_kept {
            if shared.is_pooling && particle.score().cost < particle.best_score.cost * POOLED_WITHIN {
                for tour in particle.touched.iter().map(|&index| &particle.tours[index]) {
                    if !tour.is_broken() && instance.stands_alone(tour.slot, &tour.tasks) {
                        shared.pool.add(tour.slot, &tour.tasks, tour.cost);
                        if shared.facts.has_tanks {
                            shared.pool_trips(instance, tour.slot, &tour.tasks);
                        }
                    }
                }
            }
            self.commit();
            let (particle, shared) = (&mut *self.particle, &mut *self.shared);
            if shared.taken_in != shared.dropped {
                shared.work += particle.unserved.len() as u64 / 4;
                particle.unserved.retain(|field| !particle.tour_of[*field].is_real());
                particle
                    .unserved
                    .extend(shared.dropped.iter().filter(|field| !shared.taken_in.contains(field)));
                particle.left_out.unserved =
                    particle.left_out.unserved + dropped.unserved - taken_in.unserved;
                particle.left_out.cost += dropped.cost - taken_in.cost;
            }
            particle.note_best();
        } else {
            shared.taken_in.iter().for_each(|&field| particle.tour_of[field] = TourIx::UNSERVED);
            particle.undo();
        }
        self.shared.loose.clear();
        self.shared.taken_in.clear();
        self.shared.dropped.clear();
        (self.shared.span, self.shared.is_erratic) = (None, false);
        is_kept
    }
}

/// Of `draws` random items, the one of least value.
pub fn tournament<T: Copy>(random: &mut Random, items: &[T], draws: usize, value: impl Fn(T) -> f64) -> T {
    let first = random.pick(items);
    (1..draws)
        .map(|_| random.pick(items))
        .fold(first, |best, next| if value(next) < value(best) { next } else { best })
}
