//! Set partitioning: the cheapest choice of columns that covers each of up to 128 rows exactly once.
//!
//! Subgradient steps on the Lagrangian bound give each row a worth. A column whose cost is far above the worth
//! of its rows cannot be in a better choice, and a depth-first search goes through the few that are left.

use super::tuning::crossing::{CORE_COLUMNS, DIVE_COLUMNS, MOMENTUM, ROUNDS, STEPS_PER_ROUND};
use crate::plan::{larger, smaller};
use crate::solver::ranking::{keep_least, rank_key};
use wide::u64x2;

pub const ROWS: usize = 128;

#[derive(Clone, Copy)]
pub struct Column {
    pub rows: u128,
    pub cost: f64,
    /// Only so many columns of one kind may be chosen.
    pub kind: u32,
    /// The caller's own name for it.
    pub label: u32,
}

pub struct Cover {
    pub columns: Vec<Column>,
    /// How many columns of each kind may be chosen.
    pub limits: Vec<i32>,
    /// A guess at each row's worth, which solving improves.
    pub worths: Vec<f64>,
    /// The cost to beat.
    pub ceiling: f64,
    /// Rows looked at so far.
    pub work: u64,
}

#[inline(always)]
fn for_each_row(rows: u128, mut visit: impl FnMut(usize)) {
    for (mut half, offset) in [(rows as u64, 0), ((rows >> 64) as u64, 64)] {
        while half != 0 {
            visit((half.trailing_zeros() as usize + offset) % ROWS);
            half &= half - 1;
        }
    }
}

impl Cover {
    /// The labels of a choice below the ceiling, if one is found with about this much work.
    pub fn solve(&mut self, work: u64) -> Option<Vec<u32>> {
        let mut worths = [0.0; ROWS];
        worths[..self.worths.len()].copy_from_slice(&self.worths);
        let mut prices = Prices { worths, tolls: vec![0.0; self.limits.len()] };
        let mut step = 0.5;
        for _ in 0..ROUNDS {
            let core = self
                .least_surplus(&prices, CORE_COLUMNS)
                .1
                .into_iter()
                .map(|(_, column)| column)
                .collect::<Vec<_>>();
            self.ascend(&core, &mut prices, step);
            step *= 0.6;
        }
        let (bound, mut open) = self.least_surplus(&prices, DIVE_COLUMNS);
        let count = self.worths.len();
        self.worths.copy_from_slice(&prices.worths[..count]);
        let gap = self.ceiling - bound;
        open.retain(|&(surplus, _)| surplus < gap);

        let all = u128::MAX >> (ROWS - count);
        let mut dive = Dive {
            bound,
            until: self.work + work,
            cover: self,
            open: &open,
            stack: Vec::new(),
            chosen: Vec::new(),
            best: None,
        };
        // A better choice is most likely among the first few columns, where the search is also quickest.
        let mut width = 100;
        while dive.cover.work < dive.until && width < 2 * open.len().max(100) {
            let candidate = |(&(surplus, column), index): (&(f64, Column), u32)| Candidate {
                rows: halves(column.rows),
                surplus: larger(surplus, 0.0) as f32,
                index,
            };
            dive.stack = open.iter().zip(0..).take(width).map(candidate).collect();
            dive.descend(0, dive.stack.len(), all, 0.0, 0.0);
            width += width / 2;
        }
        dive.best
    }

    /// The lower bound, and the columns of least surplus with their surplus.
    fn least_surplus(&mut self, prices: &Prices, count: usize) -> (f64, Vec<(f64, Column)>) {
        let mut bound = prices.base(&self.limits);
        let mut keys = Vec::with_capacity(self.columns.len());
        for (column, index) in self.columns.iter().zip(0..) {
            let surplus = prices.surplus(column);
            bound += smaller(surplus, 0.0);
            keys.push(rank_key(surplus, index));
        }
        self.work += 16 * keys.len() as u64;
        keep_least(&mut keys, count);
        (
            bound,
            keys.into_iter()
                .map(|key| self.columns[key as u32 as usize])
                .map(|column| (prices.surplus(&column), column))
                .collect(),
        )
    }

    /// Raises the bound over the core columns, and leaves the prices at the best that it reached.
    fn ascend(&mut self, core: &[Column], best: &mut Prices, step: f64) {
        let (mut prices, mut best_bound) = (best.clone(), f64::NEG_INFINITY);
        let (mut shortage, mut excess) = ([0.0; ROWS], vec![0.0; self.limits.len()]);
        for _ in 0..STEPS_PER_ROUND {
            let mut bound = prices.base(&self.limits);
            shortage[..self.worths.len()].iter_mut().for_each(|row| *row = *row * MOMENTUM + 1.0);
            excess
                .iter_mut()
                .zip(&self.limits)
                .for_each(|(kind, &limit)| *kind = *kind * MOMENTUM - f64::from(limit));
            for column in core {
                let surplus = prices.surplus(column);
                if surplus < 0.0 {
                    bound += surplus;
                    for_each_row(column.rows, |row| shortage[row] -= 1.0);
                    excess[column.kind as usize] += 1.0;
                }
            }
            self.work += 10 * core.len() as u64;
            if bound > best_bound {
                (best_bound, *best) = (bound, prices.clone());
            }
            excess
                .iter_mut()
                .zip(&prices.tolls)
                .filter(|(_, toll)| **toll == 0.0)
                .for_each(|(kind, _)| *kind = larger(*kind, 0.0));
            let norm: f64 = shortage.iter().chain(&excess).map(|part| part * part).sum();
            let length = step * larger(self.ceiling - bound, 0.0) / larger(norm, 1.0);
            prices.worths.iter_mut().zip(shortage).for_each(|(worth, shortage)| *worth += length * shortage);
            prices
                .tolls
                .iter_mut()
                .zip(&excess)
                .for_each(|(toll, excess)| *toll = larger(0.0, *toll + length * excess));
        }
    }
}

/// The Lagrangian multipliers.
#[derive(Clone)]
struct Prices {
    worths: [f64; ROWS],
    /// For each kind, the price of one of its places.
    tolls: Vec<f64>,
}

impl Prices {
    fn base(&self, limits: &[i32]) -> f64 {
        self.worths.iter().sum::<f64>()
            - self.tolls.iter().zip(limits).map(|(toll, &limit)| toll * f64::from(limit)).sum::<f64>()
    }

    /// The reduced cost: choosing the column adds at least this to the bound.
    #[inline(always)]
    fn surplus(&self, column: &Column) -> f64 {
        let mut surplus = column.cost + self.tolls[column.kind as usize];
        for_each_row(column.rows, |row| surplus -= self.worths[row]);
        surplus
    }
}

/// A column as the search sifts it.
#[derive(Clone, Copy, Default)]
struct Candidate {
    rows: u64x2,
    surplus: f32,
    /// Its place in `Dive::open`.
    index: u32,
}

fn halves(rows: u128) -> u64x2 {
    u64x2::from([rows as u64, (rows >> 64) as u64])
}

#[inline(always)]
fn whole(rows: u64x2) -> u128 {
    let [low, high] = rows.to_array();
    u128::from(high) << 64 | u128::from(low)
}

struct Dive<'a> {
    cover: &'a mut Cover,
    bound: f64,
    until: u64,
    /// The columns to choose from, by rising surplus.
    open: &'a [(f64, Column)],
    /// Those still possible at each depth, one run after another.
    stack: Vec<Candidate>,
    chosen: Vec<u32>,
    best: Option<Vec<u32>>,
}

impl Dive<'_> {
    /// Covers `rows` with the candidates from `first` to `end`.
    fn descend(&mut self, first: usize, end: usize, rows: u128, surplus: f64, cost: f64) {
        if rows == 0 {
            if cost < self.cover.ceiling {
                (self.cover.ceiling, self.best) = (cost, Some(self.chosen.clone()));
            }
            return;
        }
        let Some(row) = scarcest_row(&self.stack[first..end], rows) else { return };
        self.cover.work += 2 * (end - first) as u64 + 10;
        if self.stack.len() < 2 * end - first {
            self.stack.resize(2 * end - first, Candidate::default());
        }
        for at in first..end {
            let chosen = self.stack[at];
            if whole(chosen.rows) & row == 0 {
                continue;
            }
            let (column, surplus) = (self.open[chosen.index as usize].1, surplus + f64::from(chosen.surplus));
            let room = (self.cover.ceiling - self.bound - surplus) as f32;
            if room <= 0.0 || self.cover.work >= self.until {
                return;
            } else if self.cover.limits[column.kind as usize] == 0 {
                continue;
            }
            let (these, next) = self.stack.split_at_mut(end);
            let mut count = 0;
            // Written without a branch: which columns overlap cannot be predicted.
            for other in these[first..].iter().take_while(|other| other.surplus < room) {
                next[count] = *other;
                count += usize::from(whole(other.rows & chosen.rows) == 0);
            }
            self.cover.work += 2 * (end - first) as u64;
            self.cover.limits[column.kind as usize] -= 1;
            self.chosen.push(column.label);
            self.descend(end, end + count, rows & !column.rows, surplus, cost + column.cost);
            self.chosen.pop();
            self.cover.limits[column.kind as usize] += 1;
        }
    }
}

/// The bit of the row that the fewest candidates cover; `None` if one of `rows` has none.
#[inline]
fn scarcest_row(candidates: &[Candidate], rows: u128) -> Option<u128> {
    if whole(candidates.iter().fold(u64x2::default(), |covered, candidate| covered | candidate.rows)) != rows
    {
        return None;
    }
    // All rows are counted at once, in binary, with one word for each digit. The last stands for "16 or more".
    let [mut ones, mut twos, mut fours, mut eights, mut many] = [u64x2::default(); 5];
    for candidate in candidates {
        let mut carry = candidate.rows;
        (ones, carry) = (ones ^ carry, ones & carry);
        (twos, carry) = (twos ^ carry, twos & carry);
        (fours, carry) = (fours ^ carry, fours & carry);
        (eights, many) = (eights ^ carry, many | (eights & carry));
    }
    let without = |rows: u128, digit| Some(rows & !whole(digit)).filter(|&rest| rest != 0).unwrap_or(rows);
    let fewest = [many, eights, fours, twos, ones].into_iter().fold(rows, without);
    Some(fewest & fewest.wrapping_neg())
}
