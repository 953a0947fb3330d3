/** A driver's job sheet: one route, and as much of the problem as it takes to read it. */

import type { Location } from "../inputs.ts";
import type { Field, Problem, Route, Stop } from "../types.ts";
import type { LinkFormat } from "./codec.ts";
import { areaUnit } from "./order.ts";
import { listOf, number, oneOf, optional, point, shaped, text } from "./shape.ts";

export type Job = Pick<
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
