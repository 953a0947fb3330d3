/** Keeps a problem's road matrix in step with its places. */

import type { Problem } from "../types.ts";

export type Point = [number, number];

/** Stands for a pair with no road between them: a matrix holds finite numbers only. */
export const NO_ROAD_KM = 1_000_000;

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** Centers, then fields: the order of a matrix's rows. */
export const placesOf = (problem: Problem) => [...problem.centers, ...problem.fields];

export function greatCircleKm([lon1, lat1]: Point, [lon2, lat2]: Point): number {
  const across =
    Math.cos(lat1 * RADIANS) * Math.cos(lat2 * RADIANS) * Math.sin(((lon2 - lon1) * RADIANS) / 2) ** 2;
  const haversine = Math.sin(((lat2 - lat1) * RADIANS) / 2) ** 2 + across;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** For each place of `next`, the row of `previous` that is at the same spot, if there is one. */
function matchRows(previous: Problem, next: Problem): (number | undefined)[] {
  const keysOf = (problem: Problem) =>
    placesOf(problem).map(({ id, location }, row) => {
      const spot = location.join();
      return { spot, place: `${spot} ${row < problem.centers.length ? "center" : "field"} ${id}` };
    });
  const rows = new Map<string, number>();
  for (const [row, { spot, place }] of keysOf(previous).entries()) rows.set(spot, row).set(place, row);
  return keysOf(next).map(({ spot, place }) => rows.get(place) ?? rows.get(spot));
}

const sameMatrix = (a: number[][], b: number[][]) =>
  a === b || (a.length === b.length && a.every((row, i) => row.every((km, j) => km === b[i]?.[j])));

/**
 * `next` with the matrix of `previous` put in the order of its places. A place that is new or has moved gets estimates.
 * An edit that brings its own matrix, or removes it, is left alone.
 */
export async function carryDistances(
  previous: Problem,
  next: Problem,
  estimate: (problem: Problem, locations: Point[]) => Promise<number[][]>,
): Promise<Problem> {
  const known = previous.distancesKm;
  if (!known || !next.distancesKm || !sameMatrix(known, next.distancesKm)) return next;
  const rows = matchRows(previous, next);
  if (rows.length === known.length && rows.every((old, row) => old === row)) return next;
  const unknown = placesOf(next).flatMap(({ location }, row) =>
    rows[row] === undefined ? { location, row } : [],
  );
  const locations = unknown.map(({ location }) => location);
  const found = unknown.length > 0 ? await estimate({ ...next, distancesKm: undefined }, locations) : [];
  const estimates: (number[] | undefined)[] = rows.map(() => undefined);
  for (const [index, { row }] of unknown.entries()) estimates[row] = found[index];
  const distancesKm = rows.map(
    (from, row) =>
      estimates[row] ??
      rows.map((to, column) => estimates[column]?.[row] ?? known[from ?? 0]?.[to ?? 0] ?? 0),
  );
  return { ...next, distancesKm };
}
