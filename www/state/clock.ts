/** The time of day in a problem with a date. While its plan is live, no edit plans into the past. */

import type { Problem } from "../../js/api/types.ts";
import { DAY_MIN } from "../i18n/format.ts";
import type { State, StateHolder } from "./state.ts";

/** A problem has this many days at most, so it cannot roll on for longer. */
const MOST_DAYS = 60;
const TICK_MS = 5000;

/** The local time, as if it were UTC. Plans have no time zone. */
const localMs = () => Date.now() - new Date().getTimezoneOffset() * 60_000;

/** The date this many days from today, as `2026-06-01`. */
export const localDate = (days: number) =>
  new Date(localMs() + days * DAY_MIN * 60_000).toISOString().slice(0, 10);

/** Whole minutes of the local clock since 00:00 of the first day, which are negative before it. */
export function clockOf({ firstDay }: Pick<Problem, "firstDay">): number | undefined {
  const minutes = Math.floor((localMs() - Date.parse(`${firstDay}T00:00Z`)) / 60_000);
  return Number.isNaN(minutes) ? undefined : minutes;
}

/** Where today lies among a problem's days. `after` is as long as they could still be extended to today. */
export function phaseOf(problem: Problem): "before" | "during" | "after" | undefined {
  const day = (clockOf(problem) ?? Infinity) / DAY_MIN;
  return day < 0 ? "before" : day < (problem.days ?? 1) ? "during" : day < MOST_DAYS ? "after" : undefined;
}

type Timed = Pick<State, "problem" | "now" | "clockPaused">;

/** A plan is live on its days, and after them once it has been planned from a time. */
export function isLive({ problem, now, clockPaused }: Timed) {
  const phase = phaseOf(problem);
  return !clockPaused && (phase === "during" || (phase === "after" && now !== undefined));
}

/** The clock's time while the plan is live, and never less than the time that it was planned from. */
export function nowOf(state: Timed) {
  return isLive(state) ? Math.max(clockOf(state.problem) ?? 0, state.now ?? 0) : state.now;
}

/** Tells the views of each new minute. Returns the function that stops. */
export function followClock(holder: StateHolder) {
  const tick = () => holder.set({ clock: clockOf(holder.state.problem) });
  const timer = setInterval(tick, TICK_MS);
  // Timers sleep in a hidden tab.
  document.addEventListener("visibilitychange", tick);
  return () => {
    clearInterval(timer);
    document.removeEventListener("visibilitychange", tick);
  };
}
