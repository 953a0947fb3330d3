//! The fields and fleet of one Voronoi cell, searched as a problem of their own.

use super::decoder::Decoder;
use super::{Figures, Gene, Memo, Method, Random, bounds::Bounds};
use crate::geometry::{distance::PlaceIx, field_centers};
use crate::model::Problem;
use crate::plan::{Draft, FieldIx, Instance, Score, SlotIx};

/// The fields of one Voronoi cell, each with its center.
type Cell = Vec<(FieldIx, PlaceIx)>;

pub struct Region {
    /// Its first field, which no other region has.
    name: FieldIx,
    method: Box<dyn Method>,
    decoder: Decoder,
    /// How many of the fields each Voronoi cell holds. There are several cells only if regions are open.
    cells: Vec<usize>,
    /// The order being priced.
    order: Vec<Gene>,
    /// Its key in the memo and the score to beat, while the decoder is at it.
    decoding: Option<(u64, Score)>,
    /// The random orders, and then the method's own, that are left to price in this iteration.
    allowance: [u32; 2],
    evaluations: u64,
    best: Score,
    pub best_trips: Draft,
}

impl Region {
    /// A region for each center with work to do, or one for them all if borders are open.
    pub fn all(
        problem: &Problem,
        instance: &Instance,
        is_open: bool,
        method: &dyn Fn() -> Box<dyn Method>,
    ) -> Vec<Self> {
        let every_slot = || SlotIx::all(instance.slots.len());
        let mut fleets = vec![Vec::new(); problem.centers.len()];
        every_slot().for_each(|slot| fleets[instance.slots[slot].home.0 as usize].push(slot));

        let centers = field_centers(problem);
        let mut cells: Vec<Cell> = vec![Vec::new(); fleets.len()];
        for &field in &instance.open {
            let Some(&center) = centers.get(field.at()) else { break };
            // A field that nothing can serve would only cut in two the route around it.
            let serves = |slot| instance.price(slot, &[field]).is_some();
            if fleets[center].iter().copied().any(serves) || (is_open && every_slot().any(serves)) {
                cells[center].push((field, PlaceIx(center as u32)));
            }
        }

        let region = |(cells, fleet): (&[Cell], Vec<SlotIx>)| {
            let fields = cells.concat();
            (!fields.is_empty()).then(|| Self {
                name: fields[0].0,
                method: method(),
                decoder: Decoder::new(Bounds::new(instance, &fields, &fleet)),
                cells: cells.iter().map(Vec::len).collect(),
                order: Vec::new(),
                decoding: None,
                allowance: [0, 0],
                evaluations: 0,
                best: Score::WORST,
                best_trips: Draft::new(),
            })
        };
        if is_open {
            region((&cells, every_slot().collect())).into_iter().collect()
        } else {
            cells.chunks(1).zip(fleets).filter_map(region).collect()
        }
    }

    pub fn allow(&mut self, random_orders: u32, own_orders: u32) {
        self.allowance = [random_orders, own_orders];
    }

    /// Prices what is left of the allowance. `None` if the effort runs out first.
    pub fn work(
        &mut self,
        instance: &Instance,
        weights: [f64; 3],
        random: &mut Random,
        memo: &mut Memo,
        effort: &mut usize,
    ) -> Option<()> {
        while self.allowance != [0, 0] {
            let is_random = self.allowance[0] > 0;
            let (key, to_beat) = match self.decoding {
                Some(decoding) => decoding,
                None if *effort == 0 => return None,
                None => {
                    *effort = effort.saturating_sub(8 + self.order.len());
                    let to_beat = if is_random {
                        self.shuffle(random)
                    } else {
                        self.method.propose(&mut self.order, weights, random)
                    };
                    (Memo::key(self.name.0, &self.order), to_beat)
                }
            };
            let known = self.decoding.is_none().then(|| memo.recall(key, to_beat)).flatten();
            let score = known.or_else(|| self.decode(instance, key, to_beat, memo, effort))?;
            if is_random {
                self.method.adopt(&self.order, score, random);
            } else {
                self.method.accept(&self.order, score);
            }
            self.allowance[usize::from(!is_random)] -= 1;
            self.evaluations += 1;
        }
        Some(())
    }

    fn decode(
        &mut self,
        instance: &Instance,
        key: u64,
        to_beat: Score,
        memo: &mut Memo,
        effort: &mut usize,
    ) -> Option<Score> {
        if self.decoding.replace((key, to_beat)).is_none() {
            self.decoder.begin(instance, &self.order, to_beat);
        }
        let score = self.decoder.work(instance, effort)?;
        self.decoding = None;
        memo.keep(key, to_beat, score);
        if score < self.best {
            (self.best, self.best_trips) = (score, self.decoder.trips());
        }
        Some(score)
    }

    /// Shuffles within each cell, so that even with open borders a search starts from the Voronoi regions.
    fn shuffle(&mut self, random: &mut Random) -> Score {
        self.order.clear();
        for count in &self.cells {
            let first = self.order.len();
            self.order.extend(first as Gene..(first + count) as Gene);
            random.shuffle(&mut self.order[first..]);
        }
        Score::WORST
    }

    /// Ends an iteration, and adds this region's part to its figures.
    pub fn settle(&mut self, figures: &mut Figures) {
        self.method.settle(figures.swarm_size as usize);
        figures.unserved -= self.order.len() as u32 - self.best.unserved;
        figures.best_cost += self.best.cost;
        figures.mean_cost += self.method.mean_cost();
        figures.evaluations += self.evaluations;
    }
}
