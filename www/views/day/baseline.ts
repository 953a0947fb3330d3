import type { Plan, Problem } from "../../../js/api/types.ts";
import type { Store } from "../../state/store.ts";

declare module "../../state/state.ts" {
  interface State {
    /** The plan that changes are listed against. */
    baseline?: Plan;
  }
}

/** A plan under the ids that an edit has given, so that a new id does not read as a change. */
function renamed(plan: Plan, was: Problem, is: Problem): Plan {
  const [machines, fields] = (["machines", "fields"] as const).map((list) => {
    const pairs = was[list]
      .map(({ id }, at) => [id, is[list][at]?.id ?? id] as const)
      .filter(([a, b]) => a !== b);
    return was[list].length === is[list].length && pairs.length === 1 ? new Map(pairs) : undefined;
  });
  if (!machines && !fields) return plan;
  const routes = plan.routes.map((route) => ({
    ...route,
    machine: machines?.get(route.machine) ?? route.machine,
    stops: route.stops.map((stop) => ({ ...stop, field: fields?.get(stop.field) ?? stop.field })),
  }));
  return { ...plan, routes };
}

/**
 * While a day is being prepared, the baseline is the plan before the last edit. Once it runs (`now` is set), the
 * baseline is the plan that the drivers have, and stays so until the dispatcher says that they have been told.
 */
export function trackBaseline(store: Store) {
  let before = store.state;
  let inDrag = false;
  return store.subscribe(["problem", "plan", "now", "solving", "dragging", "opened"], () => {
    const [was, is] = [before, store.state];
    before = is;
    if (is.opened !== was.opened) return store.set({ baseline: undefined });
    const startsSearch = is.solving && !was.solving;
    const isEdit =
      is.problem !== was.problem ||
      is.now !== was.now ||
      startsSearch ||
      (is.plan !== was.plan && !was.solving);
    const isHeld = was.now !== undefined && is.now !== undefined && is.baseline;
    // A whole drag is one edit.
    const isNewEdit = isEdit && !inDrag && !was.stale;
    inDrag = is.dragging ? inDrag || isEdit : inDrag && is.solving;
    const baseline = isNewEdit && !isHeld ? was.plan : is.baseline;
    const mayRename = baseline && is.problem !== was.problem && !is.dragging;
    store.set({ baseline: mayRename ? renamed(baseline, was.problem, is.problem) : baseline });
  });
}
