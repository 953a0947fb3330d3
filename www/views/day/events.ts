/** What can happen to a day. Each is one edit, after which the store plans again. */

import type { DayEvent, InputError, Outage, Problem } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { clockOf, phaseOf } from "../../state/clock.ts";
import { change } from "../../state/edits.ts";
import { machinesById } from "../../state/lookup.ts";
import { record } from "../../state/record.ts";
import type { Store } from "../../state/store.ts";

/** The best guess of the time now. Before the first day there is none, and the first departure stands in. */
export function likelyNow({ now, state: { problem, plan } }: Store) {
  if (now !== undefined) return now;
  if (phaseOf(problem) === "during") return clockOf(problem) ?? 0;
  if (phaseOf(problem) === "before") return Math.floor(plan?.routes[0]?.departure ?? 0) % DAY_MIN;
  return new Date().getHours() * 60 + new Date().getMinutes();
}

export function setChangeCost(store: Store, changeCost: number) {
  store.set({ settings: { ...store.state.settings, changeCost } });
}

/** A time that the clock has passed holds only while the clock is not followed. */
export function replanFrom(store: Store, now: number | null) {
  store.set({ clockPaused: now === null || now < (clockOf(store.state.problem) ?? 0) });
  return store.edit((problem) => problem, { now });
}

export function setOutages(store: Store, machine: string, edit: (outages: Outage[]) => Outage[]) {
  return store.edit((problem: Problem) => {
    const outages = edit(machinesById(problem).get(machine)?.outages ?? []);
    return change(problem, "machines", machine, { outages: outages.length > 0 ? outages : undefined });
  });
}

/** Records an event from a dialog, and leads on to what changed. With `since`, the time is at least that. */
export async function tell(store: Store, event: DayEvent, since?: number): Promise<InputError[]> {
  const now = since === undefined ? undefined : Math.max(since, store.now ?? 0);
  const errors = await record(store, event, { now, quiet: true });
  if (errors.length === 0) store.openPanel("day");
  return errors;
}

/** Calls off a day of a plan that has not begun. */
export function callOff(store: Store, day: number) {
  const edit = async (problem: Problem) =>
    (await store.planner()).rainOff(problem, store.state.plan ?? { routes: [] }, day);
  return store.edit(edit, { quiet: true });
}
