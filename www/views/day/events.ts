/** What can happen to a day. Each is one edit, after which the store plans again. */

import type { Outage, Problem } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { change } from "../../state/edits.ts";
import { machinesById } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";

/** Enough to outweigh a few km, so that a driver's route changes only for a real gain. */
export const USUAL_CHANGE_COST = 20;

/** The best guess of the time now. The clock is trusted over the last time given only if today is one of the problem's days. */
export function likelyNow({ state }: Store) {
  const { firstDay, days = 1 } = state.problem;
  const time = new Date();
  const today = Date.UTC(time.getFullYear(), time.getMonth(), time.getDate());
  const day = (today - Date.parse(`${firstDay}T00:00Z`)) / (DAY_MIN * 60_000);
  const clock = time.getHours() * 60 + time.getMinutes();
  return day >= 0 && day < days ? Math.max(day * DAY_MIN + clock, state.now ?? 0) : (state.now ?? clock);
}

export function setChangeCost(store: Store, changeCost: number) {
  store.set({ settings: { ...store.state.settings, changeCost } });
}

function editSteadily(store: Store, edit: (problem: Problem) => Problem, now: number | undefined) {
  setChangeCost(store, store.state.settings.changeCost ?? USUAL_CHANGE_COST);
  return store.edit(edit, { now });
}

export function replanFrom(store: Store, now: number) {
  return editSteadily(store, (problem) => problem, now);
}

export function setOutages(
  store: Store,
  machine: string,
  edit: (outages: Outage[]) => Outage[],
  now?: number,
) {
  const apply = (problem: Problem) => {
    const outages = edit(machinesById(problem).get(machine)?.outages ?? []);
    return change(problem, "machines", machine, { outages: outages.length > 0 ? outages : undefined });
  };
  return editSteadily(store, apply, now);
}

export async function rainOff(store: Store, day: number, now = store.state.now) {
  await store.settled();
  const { problem, plan } = store.state;
  if (!plan) return [];
  const next = await (await store.planner()).rainOff(problem, plan, day, { now });
  return editSteadily(store, () => next, now);
}
