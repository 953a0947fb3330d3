/** Keeps a problem's road matrix in step with its places. */

import type { Problem } from "../types.ts";

export type Point = [number, number];

/** Stands for a pair with no road between them: a matrix holds finite numbers only. */
export const NO_ROAD_KM = 1_000_000;

/** Country roads are about this much longer than the straight line. */
const DETOUR = 1.35;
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

function estimateKm(problem: Problem, from: Point, to: Point): number {
  if (problem.coordinates === "wgs84") return DETOUR * greatCircleKm(from, to);
  return (problem.detourFactor ?? 1) * Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/**
 * The rows that hold estimates; all of them when there is no matrix. An estimate is known by its value, so the answer
 * is right after an undo, a reload or a saved file, with nothing stored beside the problem.
 */
export function estimatedRows(problem: Problem): number[] {
  const points = placesOf(problem).map((place) => place.location);
  const isEstimated = (from: Point, row?: number[]) =>
    !row || points.every((to, column) => Math.abs((row[column] ?? 0) - estimateKm(problem, from, to)) < 1e-9);
  return points.flatMap((from, row) => (isEstimated(from, problem.distancesKm?.[row]) ? [row] : []));
}

/** For each place of `next`, the row of `previous` that is at the same spot, if there is one. */
export function matchRows(previous: Problem, next: Problem): (number | undefined)[] {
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
export function carryDistances(previous: Problem, next: Problem): Problem {
  const known = previous.distancesKm;
  if (!known || !next.distancesKm || !sameMatrix(known, next.distancesKm)) return next;
  const rows = matchRows(previous, next);
  if (rows.length === known.length && rows.every((old, row) => old === row)) return next;
  const points = placesOf(next).map((place) => place.location);
  const distancesKm = points.map((from, row) => {
    const old = known[rows[row] ?? -1];
    return points.map((to, column) => {
      const oldColumn = rows[column];
      return (oldColumn === undefined ? undefined : old?.[oldColumn]) ?? estimateKm(next, from, to);
    });
  });
  return { ...next, distancesKm };
}
