/** A driver's report: the stops of one job sheet that are done, with their times and areas. */

import type { Problem, ReportedStop } from "../types.ts";
import type { LinkFormat } from "./codec.ts";
import { listOf, number, optional, shaped, text } from "./shape.ts";

export interface Report extends Pick<Problem, "name" | "firstDay"> {
  /** The machine's id. */
  machine: string;
  unit: number;
  day: number;
  stops: ReportedStop[];
}

export const REPORT: LinkFormat<Report> = {
  name: "report",
  mostCharacters: 30_000,
  shape: {
    name: optional(text),
    firstDay: optional(text),
    machine: text,
    unit: number,
    day: number,
    stops: listOf(shaped<ReportedStop>({ field: text, start: number, end: number, areaHa: number })),
  },
};
