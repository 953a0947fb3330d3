import type { Plan } from "../../../js/api/types.ts";
import type { Store } from "../../state/store.ts";

declare module "../../state/state.ts" {
  interface State {
    /** The plan that changes are listed against. */
    baseline?: Plan;
  }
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
    if (isNewEdit && !isHeld) store.set({ baseline: was.plan });
  });
}
