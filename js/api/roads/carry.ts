/** Keeps a problem's road tables in step with its places. */

import type { Location } from "../inputs.ts";
import { TABLE_KEYS } from "../tables/send.ts";
import { RoadTable } from "../tables/table.ts";
import type { Problem } from "../types.ts";
import { kindOfRow, type Place, placesOf, spotOf, withoutTables } from "./places.ts";

/** A place's row and then its column, in each table. */
export type Drives = Record<(typeof TABLE_KEYS)[number], Float64Array>;

/** Gives the drives of some of a problem's places. */
export type Measure = (problem: Problem, places: number[]) => Promise<Drives[]>;

const sameSpot = (one: Place, other: Place | undefined) =>
  one === other || (other !== undefined && `${spotOf(one)}` === `${spotOf(other)}`);

/** For each place of `next`, the row of `previous` that is at the same spot, if there is one. */
function matchRows(previous: Problem, next: Problem): (number | undefined)[] {
  const [before, after] = [placesOf(previous), placesOf(next)];
  // A drag comes here in every frame, and changes one place in one row.
  const isInOrder =
    before.length === after.length && after.filter(({ id }, row) => id !== before[row]?.id).length <= 1;
  if (isInOrder) return after.map((place, row) => (sameSpot(place, before[row]) ? row : undefined));
  const keysOf = (problem: Problem) =>
    placesOf(problem).map((place, row) => {
      const spot = spotOf(place).join();
      return { spot, place: `${spot} ${kindOfRow(problem, row)} ${place.id}` };
    });
  const rows = new Map<string, number>();
  for (const [row, { spot, place }] of keysOf(previous).entries()) rows.set(spot, row).set(place, row);
  return keysOf(next).map(({ spot, place }) => rows.get(place) ?? rows.get(spot));
}

/** `problem` with its tables put in a new order: each place takes an old row, or has drives of its own. */
export function rearranged(problem: Problem, places: (number | Drives)[]): Problem {
  const next = { ...problem };
  for (const key of TABLE_KEYS) {
    const table = RoadTable.of(problem[key]);
    if (table)
      next[key] = table.with(places.map((place) => (typeof place === "number" ? place : place[key]))).rows();
  }
  return next;
}

/**
 * `next` with the tables of `previous` put in the order of its places. A place that is new or has moved is measured.
 * An edit that brings its own tables, or removes them, is left alone.
 */
export async function carryTables(previous: Problem, next: Problem, measure: Measure): Promise<Problem> {
  const keys = TABLE_KEYS.filter((key) => next[key]);
  if (keys.length === 0 || keys.some((key) => next[key] !== previous[key])) return next;
  const rows = matchRows(previous, next);
  if (rows.length === placesOf(previous).length && rows.every((old, row) => old === row)) return next;
  const unknown = rows.flatMap((old, row) => (old === undefined ? [row] : []));
  const drives = unknown.length > 0 ? await measure(withoutTables(next), unknown) : [];
  return rearranged(
    next,
    rows.map((old) => old ?? (drives.shift() as Drives)),
  );
}

/** Estimated km, and no minutes, which leaves the time to the machines' speeds. */
export function estimating(
  estimate: (problem: Problem, locations: Location[]) => Promise<number[][]>,
): Measure {
  return async (problem, rows) => {
    const places = placesOf(problem);
    const found = await estimate(
      problem,
      rows.map((row) => spotOf(places[row] as Place)),
    );
    return found.map((km) => ({
      distancesKm: Float64Array.from([...km, ...km]),
      durationsMin: new Float64Array(2 * km.length),
    }));
  };
}
