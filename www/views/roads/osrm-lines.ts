import { codeOf, type Osrm } from "../../../js/api/roads/osrm.ts";
import { pairsOf } from "../../../js/api/roads/places.ts";
import type { Problem, Route } from "../../../js/api/types.ts";
import { routeLocations } from "../../map/scene.ts";
import type { Location } from "../../state/state.ts";
import type { KnownLegs } from "./legs.ts";

/** Asks for the stretch of a route whose legs are not known yet. Says whether there was one. */
export async function fetchLegs(
  osrm: Osrm,
  known: KnownLegs,
  problem: Problem,
  route: Route,
  signal: AbortSignal,
) {
  const points = routeLocations({ problem }, route);
  const missing = pairsOf(points).flatMap((pair, leg) => (known.between(...pair) ? [] : [leg]));
  if (missing.length === 0) return false;
  const stretch = points.slice(missing[0], (missing.at(-1) ?? 0) + 2);
  const lines = await osrm.legs(stretch, signal).catch((error): Location[][] => {
    // A stretch with no road stays a straight line.
    if (codeOf(error) === "NoRoute" || codeOf(error) === "NoSegment") return [];
    throw error;
  });
  known.add(pairsOf(stretch), lines);
  return true;
}
