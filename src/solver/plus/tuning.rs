//! The constants of `hpso-plus`, with their reasons. One set serves every problem: costs are scaled to the first
//! plan, and *work* counts the stops and gaps looked at, which is a clock that runs the same on every machine.

/// The swarm and its budget.
pub mod swarm {
    /// The work of one step, which is about a millisecond.
    pub const STEP_WORK: u64 = 50_000;
    /// The first size is this times the root of the steps for each field. A particle needs a few steps a field to
    /// cool down well, and only beyond that do further particles pay.
    pub const SIZE_FACTOR: f64 = 0.85;
    pub const MOST_PARTICLES: f64 = 8.0;
    /// Below this many steps a field, workers gain more from sharing one plan than from a swarm each.
    pub const SHARED_PLAN_BELOW: f64 = 15.0;
    /// Below this many, a search is hurried.
    pub const HURRIED_BELOW: f64 = 0.5;
    /// A particle takes some 300 bytes a field, and the swarm must fit in a tab whatever was asked for.
    pub const MOST_FIELDS_IN_ALL: u32 = 1_000_000;
    /// A particle's fitness is its mean cost over about this many steps, which luck sways less than its best.
    pub const FITNESS_STEPS: f64 = 50.0;
    /// A plan of fewer fields gains more from recombining, which groups cannot, than from being cut.
    pub const DIVIDED_FROM_FIELDS: usize = 800;
    /// The fewest fields and routes that make a group worth a worker.
    pub const GROUP_FIELDS: usize = 100;
    pub const GROUP_ROUTES: usize = 6;
    /// The steps between trades, and the fields that add one: a trade costs messages and a pass over the plan.
    pub const STEPS_PER_TRADE: f64 = 50.0;
    pub const FIELDS_PER_TRADE_STEP: f64 = 50.0;
    /// Routes of two groups meet only after a new cut. So a short search trades this often, if that is at most this
    /// many times as often as usual.
    pub const FEWEST_TRADES: f64 = 8.0;
    pub const MOST_HASTE: f64 = 3.0;
}

/// Recombining the tours of all particles.
pub mod crossing {
    /// A plan of more fields gains less from it, and nothing with fewer steps a field than this.
    pub const CROSSED_FIELDS: f64 = 400.0;
    pub const LEAST_EFFORT: f64 = 1.0;
    /// The shares of the budget after which tours are pooled, they are recombined, and a better plan that this has
    /// made joins the swarm. Earlier, tours are poor, and the plan would only make all particles alike.
    pub const POOL_FROM: f64 = 0.1;
    pub const CROSS_FROM: f64 = 0.45;
    pub const ADOPT_FROM: f64 = 0.8;
    /// Tours are pooled while their plan is within this factor of the particle's best.
    pub const POOLED_WITHIN: f64 = 1.02;
    /// When the pool holds this many, the older half is forgotten.
    pub const POOL_CAPACITY: usize = 1 << 15;
    /// Longer tours seldom fit together by chance.
    pub const MOST_POOLED_STOPS: usize = 32;
    /// A recombination takes several steps' time at once, so none starts this close to the end.
    pub const RECOMBINATION_STEPS: f64 = 25.0;
    /// For each unit of work spent on recombining, this many go to mutation.
    pub const MUTATION_PER_RECOMBINATION: u64 = 8;
    /// The work of the depth-first search in a cover, and how much of it takes as long as one unit of a move's.
    pub const DIVE_WORK: u64 = 1_500_000;
    pub const COVER_WORK_PER_UNIT: u64 = 20;
    /// A cover's subgradient steps run over a core of this many columns, which is chosen anew for each round.
    pub const CORE_COLUMNS: usize = 800;
    pub const ROUNDS: usize = 5;
    pub const STEPS_PER_ROUND: usize = 30;
    /// The share of its last direction that a step keeps, which stops the zigzag of plain subgradient steps.
    pub const MOMENTUM: f64 = 0.7;
    /// The most columns that the depth-first search chooses from.
    pub const DIVE_COLUMNS: usize = 1500;
}

/// The temperature.
pub mod heat {
    /// The first and last, in costs of driving to one field.
    pub const HOT: f64 = 1.9;
    pub const COLD: f64 = 0.055;
    /// A plain day makes more moves in a step, and ends cooler.
    pub const HOT_ON_PLAIN_DAY: f64 = 1.7;
    pub const COLD_ON_PLAIN_DAY: f64 = 0.045;
    /// It takes more heat to change the course of a long tour: in proportion to its stops beyond these, up to a bound.
    pub const HOTTER_FROM_STOPS: f64 = 13.0;
    pub const MOST_FOR_LONG_TOURS: f64 = 3.0;
    /// Pieces let plans differ by small steps, so a search with them stays cooler throughout.
    pub const HOT_WITH_PIECES: f64 = 0.6;
    pub const COLD_WITH_PIECES: f64 = 0.02;
    /// Which unit goes where for days on end is settled early, and changing it takes the heat to open a further
    /// day: this many times a start and a night, within these bounds.
    pub const HOT_PER_DAY_OUT: f64 = 1.7;
    pub const HOT_WITH_NIGHTS: [f64; 2] = [1.9, 8.0];
    /// For the same reason such a search cools by this power of the share that is done, lingering while it is hot.
    pub const LINGER_WITH_NIGHTS: f64 = 1.7;
    /// The pace of a search is that of about this many of its last steps.
    pub const PACE_STEPS: f64 = 20.0;
    /// The last share of the budget, in which it goes to nothing.
    pub const QUENCH: f64 = 0.1;
    /// Where driving is next to free, this share of the other costs gives the scale.
    pub const SHARE_OF_OTHER_COSTS: f64 = 0.2;
    /// Over a season they are mostly crop loss and lateness that no plan avoids.
    pub const SHARE_OF_OTHER_COSTS_WHEN_TIED: f64 = 0.03;
    /// With fewer steps a field than this, a search starts cooler, since it could not cool down in time. A start
    /// plan should not be melted for nothing, so it takes more.
    pub const STEPS_FOR_FULL_HEAT: f64 = 1.0;
    pub const STEPS_TO_MELT_A_START: f64 = 40.0;
}

/// The prices of breaking a limit.
pub mod penalty {
    /// The first and the lowest price, in costs of driving to one field for one field's worth of excess.
    pub const FIRST: f64 = 5.0;
    pub const FLOOR: f64 = 0.1;
    /// The share by which a price moves after each move is this over the steps, within these bounds. Slow prices
    /// search best, but a short search must still have time to find their level.
    pub const PACE: f64 = 0.15;
    pub const PACE_BOUNDS: [f64; 2] = [0.0007, 0.02];
    /// Prices sink this much slower than they rise, so that plans keep their limits more often than not.
    pub const SINK: f64 = 0.7;
    /// A long streak of broken plans means that a price is far off, so the rise quickens, up to a bound.
    pub const STREAK_FACTOR: f64 = 2.0;
    pub const STEEPEST_RISE: f64 = 0.1;
    /// The rise after each move when a plan has to be within its limits soon.
    pub const PRESS: f64 = 1.03;
    /// That is so when it has broken them for this share of the budget, or for half of what is left.
    pub const LONGEST_BROKEN: f64 = 0.1;
    /// Fields that are left out after this share of the budget, or more than one in this many, have no room.
    pub const SQUEEZE_UNTIL: f64 = 0.75;
    pub const HOPELESS_ONE_IN: usize = 5;
    /// Where this share of the area can be divided, pieces fill whatever room there is, and no squeeze finds more.
    pub const NO_SQUEEZE_FROM: f64 = 0.5;
}

/// Which move is made, and where.
pub mod moves {
    /// From this many fields on, moves go over the map in turn.
    pub const SWEEP_FROM_FIELDS: usize = 300;
    /// The shares of moves on tours that trade tails and that reassign a tour; the others ruin and recreate. The
    /// second of two holds where stretches do most of the latter.
    pub const TAILS: f64 = 0.3;
    pub const REASSIGN: [f64; 2] = [0.25, 0.45];
    /// No ruin changes the course of a long tour. So on a plain day, tails are also tried before each move: once where
    /// tours have this many stops, four times where they have twice as many, and at most this often.
    pub const STOPS_PER_TAILS: f64 = 16.0;
    pub const MOST_TAILS: f64 = 10.0;
    /// Such a try looks at the windows of this many stops that it would drive backwards.
    pub const REVERSED_STOPS: usize = 8;
    /// One that does not pay at once may pay when its surroundings have followed: the chance that they are rebuilt.
    pub const AFTER_TAILS: f64 = 0.06;
    pub const AFTER_REASSIGN: f64 = 0.25;
    /// Tails are traded with one of this many nearest fields.
    pub const TAIL_NEIGHBOURS: usize = 12;
    /// On a plain day: the chance that two unlike machines trade the heads of their tours instead.
    pub const HEADS: f64 = 0.3;
    /// The chance that a part is driven backwards: with windows that seldom fits.
    pub const REVERSE: f64 = 0.5;
    pub const REVERSE_WITH_WINDOWS: f64 = 0.25;
    /// The chance that a tour is swapped with another although its new slot has a free unit.
    pub const SWAP_ANYWAY: f64 = 0.2;
    /// Trouble gets more than its share of the moves, so that it passes as quickly in a large plan as in a small:
    /// the chance to start on a broken tour, the same while it must be mended or fields are left out, and to start on
    /// such a field.
    pub const ON_BROKEN: [f64; 2] = [0.1, 0.7];
    pub const ON_UNSERVED: f64 = 0.2;
    /// Where roads are missing: the chance that a field is tried with a chain of others, if it is unserved, and on a
    /// plain day if it is served.
    pub const THROUGH_OTHERS: [f64; 2] = [0.3, 0.02];
    /// Where units may stay out: the share of reassignments that move whole days of a unit instead, and the
    /// chance that a rebuild starts by changing a night.
    pub const DAYS: f64 = 0.3;
    pub const NIGHT: f64 = 0.05;
}

/// Taking fields out.
pub mod ruin {
    /// The mean number of fields that a ruin loosens, and the most from one tour.
    pub const CUT: f64 = 12.0;
    pub const LONGEST: f64 = 9.0;
    /// The chance that a part in the middle of a string is spared, and that the part ends after each stop.
    pub const SPLIT: f64 = 0.7;
    pub const SPARING_ENDS: f64 = 0.1;
    /// A full fleet is a packing puzzle too, and the field to trade with may lie anywhere. The chance of two ruins
    /// far apart, the same around trouble, the fields that each loosens, and the draws for a partner of like size.
    pub const DISTANT: f64 = 0.02;
    pub const DISTANT_IN_TROUBLE: f64 = 0.5;
    pub const DISTANT_CUT: f64 = 5.0;
    pub const PARTNER_DRAWS: usize = 10;
    /// The most unserved fields that a ruin takes in on its way, and the same where the fleet is short.
    pub const TAKEN_IN: [usize; 2] = [3, 6];
    /// Declined orders among up to this many neighbours get another chance.
    pub const DECLINED_NEIGHBOURS: usize = 24;
    /// The chance that a whole tour goes, where that can save a day's pay or a loss-making drive.
    pub const WHOLE_TOUR: f64 = 0.08;
    /// When a piece goes, about this many of its field's other pieces go too, so that their sizes can change.
    pub const OTHER_PIECES: f64 = 1.5;
    /// Where pieces or nights tie routes, each tour that is cut draws others in. The mean number of tasks loosened
    /// is then this, and this many for each on an average tour.
    pub const TIED_CUT: f64 = 1.5;
    pub const TIED_CUT_PER_STOP: f64 = 1.2;
}

/// Putting fields back.
pub mod recreate {
    /// The chance that an insertion overlooks a gap, which keeps greed from repeating itself.
    pub const BLINK: f64 = 0.01;
    /// The same for a place for a piece: there are few of those, and the choice among them is an estimate.
    pub const PIECE_BLINK: f64 = 0.03;
    /// The chance that any piece is taken whatever the estimate says, which cannot see what it saves the rest.
    pub const ANY_PIECE: f64 = 0.01;
    /// A gap is judged by the least piece, but with this chance by a larger one, which may fill time spent waiting.
    pub const LARGER_PIECE: f64 = 0.1;
    /// The chance that required fields go first. Now and then one can be reached only by way of another order.
    pub const REQUIRED_FIRST: f64 = 0.9;
    /// The chance that the first field gets a new tour, which greed would seldom pay the start and the drive for.
    pub const OPEN_TOUR: f64 = 0.02;
    /// The same for serving the first order whatever its revenue: its neighbours may then pay for the drive.
    pub const SERVE_AT_A_LOSS: f64 = 0.3;
    /// The tours of this many neighbours are tried for a field, and this many of those that the move has touched.
    pub const NEIGHBOURS: usize = 16;
    pub const TOUCHED_TOURS: usize = 8;
    /// When nothing near a field can take it, at most this many further tours and slots are tried.
    pub const FAR_TRIES: usize = 128;
    /// In a season, a new tour is priced on this many of a field's cheapest free slots, and on a day of this many
    /// random units that may stay out.
    pub const OPENINGS_TRIED: usize = 2;
    pub const RANDOM_UNITS: usize = 1;
    /// The weights of the orders to place fields in: random, large, far, near, and with windows narrow, early, late.
    pub const ORDER_WEIGHTS: [f64; 7] = [2.0, 4.0, 4.0, 0.6, 0.4, 1.0, 1.0];
    /// A first plan gives a new tour to the roomiest of this many cheapest free slots, for its price.
    pub const FIRST_OPENINGS: usize = 3;
    /// After an edit, this many of the longest detours are rebuilt, this often, before the first plan is shown.
    pub const LONG_DETOURS: usize = 12;
    pub const DETOUR_ROUNDS: usize = 4;
}

/// Ruin and recreate on stretches.
pub mod stretches {
    /// Its share of a plain day's moves, and the same where only km are paid for or the search is hurried. Stretches
    /// underrate lateness, and seldom save a start.
    pub const SHARE: [f64; 2] = [0.4, 0.85];
    /// The most stops in a stretch.
    pub const STOPS: usize = 24;
    /// The most stops that a ruin takes from one: this share of an average tour, within these bounds.
    pub const LONGEST_SHARE: f64 = 0.33;
    pub const LONGEST: [f64; 2] = [7.0, 14.0];
    /// The lower bound in a hurried search, which gains more from many small moves.
    pub const LONGEST_WHEN_HURRIED: f64 = 5.0;
    /// The mean number of fields that it loosens is this many times that.
    pub const CUT_PER_LONGEST: f64 = 1.3;
    /// Each loose field is taken to cost at least this share of what one saved, which ends a hopeless move early.
    pub const LEAST_SHARE: f32 = 0.3;
    /// The stretches of this many neighbours are tried for a field, and this many of those that the move has edited.
    pub const NEIGHBOURS: usize = 13;
    pub const EDITED: usize = 16;
}

/// A fleet that is too small.
pub mod short_fleet {
    /// It counts as that from this many unserved fields, and up to this share of the budget. The rest is for the cost.
    pub const FROM_UNSERVED: u32 = 8;
    pub const UNTIL: f64 = 0.85;
    /// What a machine's day counts, in costs of an average tour.
    pub const PRICE: f64 = 5.0;
    /// The search starts this much hotter, since it has to find out which machine works where.
    pub const HEAT: f64 = 8.0;
    /// A move that starts on an unserved field takes the smallest of this many.
    pub const SEED_DRAWS: usize = 3;
    /// The chances that small fields are placed first, and that a place is sought in the whole plan.
    pub const SMALL_FIRST: f64 = 0.7;
    pub const LOOK_FAR: f64 = 0.1;
}

/// Shortening a long tour.
pub mod reorder {
    /// The fewest stops that are worth it. Each adds this to the chance that it takes the place of a ruin.
    pub const FROM_STOPS: usize = 50;
    pub const CHANCE_PER_STOP: f64 = 5e-4;
    /// A stop is joined to one of this many nearest on its tour.
    pub const NEIGHBOURS: usize = 7;
    /// The most stops in a run that changes places.
    pub const LONGEST_RUN: usize = 60;
    /// The work of one move, for each stop: to look around them all, and further. A step must stay short.
    pub const WORK_PER_STOP: [u64; 2] = [30, 90];
    pub const MOST_FURTHER_WORK: u64 = 100_000;
}

/// Tanks.
pub mod refills {
    /// The share of moves that change one refill and nothing else.
    pub const CHANGE: f64 = 0.03;
    /// The chance that a ruin treats the stops between two refills as a tour of their own.
    pub const RUIN_BY_TRIPS: f64 = 0.7;
    /// The share of moves that cut or join tours at their center, the units that this tries to keep free, and the
    /// draws for a tour to join.
    pub const MOVE_TRIPS: f64 = 0.15;
    pub const SPARE_UNITS: i32 = 2;
    pub const JOIN_DRAWS: usize = 8;
    /// The chance that a recombination is of trips, not of whole routes.
    pub const RECOMBINE_TRIPS: f64 = 0.5;
}

/// Orders that follow one another. Of two chances, the second is for a move that starts at an unserved field.
pub mod chains {
    /// The chances that a ruin also takes out the followers of its fields, and their earlier orders; and the most
    /// fields that this adds.
    pub const WITH_FOLLOWERS: f64 = 0.5;
    pub const WITH_EARLIER: [f64; 2] = [0.25, 0.7];
    pub const MOST_LOOSENED: usize = 24;
    /// The chance that an order is tried at a random time, and the share of places there that it overlooks.
    pub const WITH_SPAN: [f64; 2] = [0.1, 0.6];
    pub const SPAN_BLINK: f64 = 0.3;
    /// The chance that this is not passed on to the order before, and that the time is a whole day, not a third.
    pub const SPAN_STAYS: f64 = 0.2;
    pub const SPAN_OF_A_DAY: f64 = 0.5;
    /// The chance that a move overlooks as many for all orders: where lags are tight, the estimates mislead.
    pub const ERRATIC: [f64; 2] = [0.03, 0.3];
    /// To serve an order, a first plan tries this many before it again, this many days later.
    pub const MOST_PUT_OFF: usize = 3;
    pub const DAYS_PUT_OFF: [u32; 7] = [1, 0, 2, 3, 5, 9, 17];
    /// The chance that a place is sought with more leeway than it needs.
    pub const MORE_LEEWAY: f64 = 0.1;
    /// The chance that an order is judged by its own revenue alone: its followers may not pay either.
    pub const OWN_WORTH: f64 = 0.3;
    /// A place is sought between this many of the orders before it and after it.
    pub const KEPT_IN_ORDER: usize = 32;
    /// A new tour is tried with this many machines.
    pub const MACHINES_TRIED: usize = 3;
    /// The share of moves that change one departure and nothing else.
    pub const DEPARTURE: f64 = 0.05;
    /// How often a tour chooses its departure when a move is passed on. Tours that wait for each other would put
    /// theirs off for ever.
    pub const CHOICES: usize = 2;
    /// A first plan tries several times for a place that breaks no other tour, and overlooks these shares of the
    /// gaps. With all overlooked, a new tour is left.
    pub const FIRST_BLINKS: [f64; 4] = [0.0, 0.5, 0.8, 1.0];
    /// A kept move renews the summaries of the tours of this many orders before its own.
    pub const RENEWED_LINKS: usize = 2;
}

/// The lists kept for each field.
pub mod lists {
    /// Its neighbours, ranked from this many nearest fields, which are found in boxes of at most this many.
    pub const NEIGHBOURS: usize = 64;
    pub const CANDIDATES: usize = 400;
    pub const BOX_FIELDS: usize = 48;
    /// A field's list seldom reaches further than this times the one before, so only those are sorted at first.
    pub const FURTHER: f32 = 1.3;
    /// What a minute of waiting, its price, and a minute of lateness count for closeness, in minutes of driving.
    pub const WAITING_WEIGHT: f64 = 0.2;
    pub const WAITING_PRICE_WEIGHT: f64 = 0.3;
    pub const LATE_WEIGHT: f64 = 0.5;
    /// Its cheapest slots, from at least this many nearest starting places, pricing no more than this many.
    pub const OPENINGS: usize = 40;
    pub const PLACES: usize = 6;
    pub const PRICED: usize = 400;
    /// Further places are looked at until it has this many slots, and in a season a full list.
    pub const FEWEST_OPENINGS: usize = 10;
}
