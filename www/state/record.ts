/** Tells the planner what has happened. What follows from that is its to say. */

import type { DayEvent } from "../../js/api/types.ts";
import { withCarried } from "./list-edits.ts";
import { forSolver } from "./solver-text.ts";
import type { EditOptions, Store } from "./store.ts";

/** One edit, at the store's time unless `now` is given. The routes are planned again unless only confirmed. */
export function record(store: Store, event: DayEvent, options: EditOptions = {}) {
  return store.edit(
    async (problem, now) => {
      const plan = store.state.plan ?? { routes: [] };
      const update = await (await store.planner()).record(forSolver(problem), plan, event, { now });
      return { plan: update.plan, problem: withCarried(problem, update.problem) };
    },
    { replan: event.action !== "confirm", ...options },
  );
}
