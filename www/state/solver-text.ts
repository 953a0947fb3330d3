/** What the store sends to the workers, written as cheaply as it can be: this runs on the page's thread in a drag. */

import { toJson } from "../../js/api/json.ts";
import type { Field, Plan, Problem } from "../../js/api/types.ts";
import { cached } from "./lookup.ts";

const bare = cached((field: Field): Field => ({ ...field, boundary: undefined, meta: undefined }));

/** An edit leaves most fields alone, so their text is kept. */
export const fieldText = cached((field: Field) => toJson(bare(field)));

/**
 * The problem less the boundaries and `meta`, which are only carried and may be most of it. It is JSON text unless it
 * has road tables, which the planner sends apart.
 */
export function forSolver({ fields, meta: _, ...rest }: Problem): Problem | string {
  if (rest.distancesKm || rest.durationsMin) return { ...rest, fields: fields.map(bare) };
  return `${toJson(rest).slice(0, -1)},"fields":[${fields.map(fieldText).join()}]}`;
}

/** A plan as a start for a search with no past, which computes every figure anew. It is a fifth of the whole to write. */
export function startText({ routes }: Plan) {
  const outlines = routes.map(({ machine, unit, day, departure, staysOut, stops }) => {
    return {
      machine,
      unit,
      day,
      departure,
      staysOut,
      stops: stops.map(({ field, areaHa, refill, recorded }) => ({ field, areaHa, refill, recorded })),
    };
  });
  return JSON.stringify({ routes: outlines });
}
