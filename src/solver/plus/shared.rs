//! What the particles of a swarm share: lists that are made once, and room to work in.

use super::facts::Facts;
use super::neighbours::Neighbours;
use super::offers::Offer;
use super::openings::Openings;
use super::particle::TourIx;
use super::pool::Pool;
use super::short_fleet::ShortFleet;
use crate::plan::{FieldIx, Instance, SlotIx, Starts, Task};
use crate::solver::Random;
use std::ops::Range;

pub struct Shared {
    pub facts: Facts,
    pub neighbours: Neighbours,
    pub openings: Openings,
    pub pool: Pool,
    pub short_fleet: ShortFleet,
    /// Whether kept moves add their tours to the pool.
    pub is_pooling: bool,
    /// What each field was worth in the last recombination that had it.
    pub worths: Vec<Option<f64>>,
    pub random: Random,
    /// Counts stops and gaps looked at: a clock that runs the same on every machine.
    pub work: u64,
    pub moves: u64,
    /// How far the moves have come through the fields of a large plan.
    pub sweep: usize,
    /// Whether the budget holds so few steps for each field that only the quickest moves pay.
    pub is_hurried: bool,
    /// Whether a plan is being pressed back within its limits.
    pub is_mending: bool,
    /// The fields that the move in hand has to place, wholly or in part.
    pub loose: Vec<FieldIx>,
    /// Those of them that were unserved before it.
    pub taken_in: Vec<FieldIx>,
    /// Those that it has left out.
    pub dropped: Vec<FieldIx>,
    /// The tours, and the idle days of units, that are tried for a field.
    pub candidates: Vec<TourIx>,
    pub idle_days: Vec<SlotIx>,
    /// For each tour, the insertion that last listed it as a candidate.
    pub listed: Vec<u32>,
    pub insertions: u32,
    /// The places that have room for only a piece of a task.
    pub piece_offers: Vec<Offer>,
    /// The tours that a move is passed on to, and those that have been timed again for it, once for each time.
    pub queue: Vec<TourIx>,
    pub timings: Vec<TourIx>,
    /// A loose field of a chain, and the starts that are tried first for it.
    pub span: Option<(FieldIx, Starts)>,
    /// While a field of a chain is placed: tours, and the gaps there that keep its chain in order.
    pub in_order: Vec<(TourIx, Range<usize>)>,
    /// Whether the move in hand overlooks many places for such fields, and gives them any leeway.
    pub is_erratic: bool,
    pub keys: Vec<u64>,
    pub tasks: Vec<Task>,
}

impl Shared {
    pub fn new(instance: &Instance, random: Random) -> Self {
        let facts = Facts::new(instance);
        Self {
            neighbours: Neighbours::new(instance, &facts),
            openings: Openings::new(instance),
            pool: Pool::new(facts.has_tanks),
            short_fleet: ShortFleet::default(),
            facts,
            is_pooling: false,
            worths: vec![None; instance.jobs.len()],
            random,
            work: 0,
            moves: 0,
            sweep: 0,
            is_hurried: false,
            is_mending: false,
            loose: Vec::new(),
            taken_in: Vec::new(),
            dropped: Vec::new(),
            candidates: Vec::new(),
            idle_days: Vec::new(),
            listed: Vec::new(),
            insertions: 0,
            piece_offers: Vec::new(),
            queue: Vec::new(),
            timings: Vec::new(),
            span: None,
            in_order: Vec::new(),
            is_erratic: false,
            keys: Vec::new(),
            tasks: Vec::new(),
        }
    }

    pub fn timings_of(&self, index: TourIx) -> usize {
        self.timings.iter().filter(|&&other| other == index).count()
    }
}
