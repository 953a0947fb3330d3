import type { Sheet } from "../../../js/api/links/sheet.ts";
import type { Problem, Route } from "../../../js/api/types.ts";
import { drawPicture, outlinesOf } from "../../map/picture.ts";
import { routeLocations, type Scene } from "../../map/scene.ts";
import { fieldsById } from "../../state/lookup.ts";
import { legsFromSteps } from "./sheet-roads.ts";

/** What the dispatcher's page knows beyond the sheet. A link has no room for the parcels' outlines. */
export type Surroundings = Pick<Scene, "legs" | "background"> & { problem?: Problem };

export function sheetPicture(
  sheet: Sheet,
  width: number,
  format: Scene["format"],
  around: Surroundings = {},
) {
  const { coordinates, center, from, staysOut, pauses, stops, roads } = sheet;
  const fields = stops.map((stop) => ({
    ...stop,
    areaHa: stop.fieldHa ?? stop.areaHa,
    boundary: around.problem && fieldsById(around.problem).get(stop.id)?.boundary,
  }));
  // A sheet knows its stations by name and place alone, and the center may be one of them.
  const idOf = ({ location }: Sheet["center"]) =>
    `${location}` === `${center.location}` ? center.name : `${center.name} ${location}`;
  const stations = new Map(stops.flatMap(({ refill }) => (refill ? [[idOf(refill), refill]] : [])));
  stations.delete(center.name);
  const problem = {
    coordinates,
    centers: [{ id: center.name, location: center.location }],
    stations: [...stations].map(([id, { name, location }]) => ({ id, name, location })),
    machines: [],
    // No field of a problem has an empty id.
    fields: from ? [...fields, { id: "", location: from.location, areaHa: 0 }] : fields,
  };
  const route = {
    center: center.name,
    unit: 1,
    from: from && "",
    staysOut,
    pauses,
    stops: stops.map(({ id, arrival, end, areaHa, fieldHa, atCenter, refill }) => ({
      field: id,
      arrival,
      end,
      areaHa: fieldHa && areaHa,
      refill: refill
        ? { ...refill, station: idOf(refill) }
        : atCenter && { station: center.name, arrival: atCenter[0], end: atCenter[1] },
    })),
  } as Route;
  const legs = around.legs ?? (roads && legsFromSteps(routeLocations({ problem }, route), roads));
  // A day spent on one field has no way to show.
  const height = from && sheet.km === 0 && !fields[0]?.boundary ? 110 : 300;
  const neighbours = around.problem ? outlinesOf(around.problem) : [];
  return drawPicture({ problem, legs, background: around.background, format, route, neighbours }, [
    width,
    height,
  ]);
}
