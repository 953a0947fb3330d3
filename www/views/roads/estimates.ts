/** The planner's estimates of the distances that are not measured yet. */

import { carryDistances } from "../../../js/api/roads/matrix.ts";
import type { Problem } from "../../../js/api/types.ts";
import { solverText } from "../../state/solver-text.ts";
import type { Store } from "../../state/store.ts";

export function withDistances(store: Store, previous: Problem, next: Problem) {
  return carryDistances(previous, next, async (problem, locations) =>
    (await store.planner()).estimateRoads(solverText(problem), locations),
  );
}

export async function estimatedRows(store: Store, problem: Problem) {
  return (await store.planner()).estimatedPlaces(solverText(problem));
}
