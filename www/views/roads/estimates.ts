/** The planner's estimates of the distances that are not measured yet. */

import { carryTables, estimating } from "../../../js/api/roads/carry.ts";
import type { Problem } from "../../../js/api/types.ts";
import { forSolver } from "../../state/solver-text.ts";
import type { Store } from "../../state/store.ts";

export function withEstimates(store: Store, previous: Problem, next: Problem) {
  const measure = estimating(async (problem, locations) =>
    (await store.planner()).estimateRoads(forSolver(problem), locations),
  );
  return carryTables(previous, next, measure);
}

export async function estimatedRows(store: Store, problem: Problem) {
  return (await store.planner()).estimatedPlaces(forSolver(problem));
}
