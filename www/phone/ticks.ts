/** The stops that a driver has ticked off on a sheet. They stay on the phone, and hold for a newer sheet of the day. */

import type { Report } from "../../js/api/links/report.ts";
import type { Job, Sheet } from "../../js/api/links/sheet.ts";
import type { ReportedStop } from "../../js/api/types.ts";
import { clockOf } from "../state/clock.ts";
import { recall, remember } from "../state/web-storage.ts";

const ABOUT_MIN = 120;

export class Ticks {
  readonly #key: string;
  /** By field and visit to it. `null` takes back what the sheet says is recorded. */
  #ticks: Record<string, ReportedStop | null> = {};

  constructor(private readonly sheet: Sheet) {
    const { name, firstDay, unit, day } = sheet;
    this.#key = `ticks ${JSON.stringify([name, firstDay, unit?.machine, unit?.unit, day])}`;
    try {
      // With no date, the same day of another week could not be told from this one.
      this.#ticks = { ...JSON.parse(recall(this.#area, this.#key) ?? "{}") };
    } catch {
      // What cannot be read is ticked again.
    }
  }

  get #area() {
    return this.sheet.firstDay ? "localStorage" : "sessionStorage";
  }

  #name(stop: Job) {
    const visit = this.sheet.stops.filter(({ id }) => id === stop.id).indexOf(stop);
    return `${visit} ${stop.id}`;
  }

  of(stop: Job): ReportedStop | undefined {
    const { id: field, start, end, areaHa, recorded } = stop;
    const tick = this.#ticks[this.#name(stop)];
    return tick === undefined && recorded ? { field, start, end, areaHa } : (tick ?? undefined);
  }

  set(stop: Job, tick: ReportedStop | undefined) {
    this.#ticks[this.#name(stop)] = tick ?? null;
    remember(this.#area, this.#key, JSON.stringify(this.#ticks));
  }

  /** A stop that is ticked at about its time ends now. One that is ticked long after is proposed as planned. */
  propose(stop: Job): ReportedStop {
    const { stops, departure } = this.sheet;
    const others = stops.flatMap((other) => (other === stop ? [] : (this.of(other) ?? [])));
    const clock = clockOf(this.sheet) ?? -1;
    const isAtWork = clock > stop.start - ABOUT_MIN && clock < stop.end + ABOUT_MIN && clock > departure;
    const end = isAtWork && others.every((other) => other.end < clock) ? clock : stop.end;
    const free = Math.max(departure, ...others.map((other) => other.end).filter((time) => time <= end));
    const start = Math.max(free, stop.start < end ? stop.start : end - (stop.end - stop.start));
    return { field: stop.id, start: Math.min(start, end), end, areaHa: stop.areaHa };
  }

  /** Nothing for a sheet that does not say whose it is. */
  report(): Report | undefined {
    const { name, firstDay, unit, day, stops } = this.sheet;
    return unit && { name, firstDay, ...unit, day, stops: stops.flatMap((stop) => this.of(stop) ?? []) };
  }
}
