/** A driver's job sheet: one route, and as much of the problem as it takes to read it. */

import type { Field, Problem, Route, Stop } from "../api/types.ts";
import { centersById, fieldsById, machinesById } from "../element/lookup.ts";
import type { Location } from "../element/state.ts";
import type { Format } from "../i18n/format.ts";
import type { LinkFormat } from "./codec.ts";
import { areaUnit, shortened } from "./order.ts";
import { listOf, number, oneOf, optional, point, shaped, text } from "./shape.ts";

type Job = Pick<
  Field,
  "id" | "name" | "location" | "areaHa" | "operation" | "contact" | "phone" | "earliest" | "latest"
> &
  Pick<Stop, "arrival" | "start" | "end" | "lateMin"> & { done?: true; cancelled?: true };

export interface Sheet
  extends Pick<Problem, "name" | "coordinates" | "firstDay" | "areaUnit">,
    Pick<Route, "day" | "departure" | "return" | "km"> {
  /** As people call this unit. */
  machine: string;
  center: { name: string; location: Location };
  stops: Job[];
}

const [someText, someNumber] = [optional(text), optional(number)];

export const SHEET: LinkFormat<Sheet> = {
  name: "sheet",
  mostCharacters: 30_000,
  shape: {
    name: someText,
    coordinates: optional(oneOf("planar", "wgs84")),
    firstDay: someText,
    areaUnit,
    day: number,
    departure: number,
    return: number,
    km: number,
    machine: text,
    center: shaped({ name: text, location: point }),
    stops: listOf(
      shaped<Job>({
        id: text,
        name: someText,
        location: point,
        areaHa: number,
        operation: someText,
        contact: someText,
        phone: someText,
        earliest: someNumber,
        latest: someNumber,
        arrival: number,
        start: number,
        end: number,
        lateMin: number,
        done: optional(oneOf(true)),
        cancelled: optional(oneOf(true)),
      }),
    ),
  },
};

/** Costs stay with the dispatcher. Times are whole minutes, which is all that a sheet shows. */
export function sheetOf(problem: Problem, route: Route, format: Pick<Format, "name" | "unit">): Sheet {
  const center = centersById(problem).get(route.center);
  const stops = route.stops.flatMap((stop): Job[] => {
    const field = fieldsById(problem).get(stop.field);
    if (!field) return [];
    const { id, name, areaHa, operation, contact, phone, earliest, latest, status } = field;
    const job = { id, name, location: shortened(field.location), areaHa, operation, contact, phone };
    const [arrival, start, end] = [Math.round(stop.arrival), Math.round(stop.start), Math.round(stop.end)];
    const times = { earliest, latest, arrival, start, end, lateMin: Math.round(stop.lateMin) };
    const marks = { done: status === "done" || undefined, cancelled: status === "cancelled" || undefined };
    return [{ ...job, ...times, ...marks }];
  });
  const { name, coordinates, firstDay, areaUnit } = problem;
  return {
    name,
    coordinates,
    firstDay,
    areaUnit,
    machine: format.unit(machinesById(problem).get(route.machine) ?? { id: route.machine }, route.unit),
    center: {
      name: format.name(center ?? { id: route.center }),
      location: shortened(center?.location ?? [0, 0]),
    },
    day: route.day,
    departure: Math.round(route.departure),
    return: Math.round(route.return),
    km: Math.round(route.km * 10) / 10,
    stops,
  };
}
