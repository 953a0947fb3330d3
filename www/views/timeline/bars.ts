/** The bars of one route on the timeline, but for those of its work, which can be chosen and dragged. */

import { html, nothing } from "lit";
import { Moon } from "lucide";
import { breaksOf, refillOf } from "../../../js/api/totals.ts";
import type { Field, Refill, Route, Stop } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { fieldsById, machinesById, visitsTo } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { icon } from "../../ui/controls.ts";
import { amountOf, nightsOf, refillName, refillTime, type Wait, waitOf } from "../../ui/describe.ts";
import type { Scale } from "./scale.ts";

export const refillText = (store: Store, refill: Refill & { amount: number }) =>
  [refillName(store, refill), refillTime(store, refill), amountOf(store, refill.amount)].join(" · ");

export function barsOf(store: Store, scale: Scale, route: Route) {
  const { t, format, state } = store;
  const fieldOf = (stop: Stop): Partial<Field> => fieldsById(state.problem).get(stop.field) ?? {};

  function bar(kind: string, start: number, end: number, title?: string) {
    const style = scale.place(start, end, route.day);
    return style ? html`<i class="bar ${kind}" .style=${style} title=${title ?? nothing}></i>` : nothing;
  }

  function night(side: "before" | "after", time: number) {
    const title = nightsOf(store, route)[side];
    const style = `left:${scale.percent(time, route.day)}%`;
    return (
      title &&
      html`<i class="night ${side}" role="img" aria-label=${title} title=${title} .style=${style}>${icon(Moon)}</i>`
    );
  }

  return {
    bar,
    outages: () =>
      (machinesById(state.problem).get(route.machine)?.outages ?? [])
        .filter(({ unit = route.unit }) => unit === route.unit)
        .map(({ from, to = Infinity }) => bar("outage", from, to)),
    wayHome: () => bar("driving", route.stops.at(-1)?.end ?? route.departure, route.return),
    nights: () => [night("before", route.departure), night("after", route.return)],

    /** They lie over whatever they interrupt. */
    pauses: (first = route.departure, last = route.return) =>
      route.pauses
        ?.filter(([from, to]) => to > first && from < last)
        .map((pause) =>
          bar(
            "pause",
            ...pause,
            `${breaksOf(route).includes(pause) ? t("Break") : t("At the center")} ${format.span(pause)}`,
          ),
        ),

    /** Words beside a stretch of time, on the side that has more room. */
    caption(text: string, start: number, end: number) {
      const [left, right] = [scale.percent(start, route.day), 100 - scale.percent(end, route.day)];
      const style = `${left > right ? `right:${100 - left}` : `left:${100 - right}`}%;max-width:${Math.max(left, right)}%`;
      return html`<small class="caption" .style=${style}>${text}</small>`;
    },

    /** It may take no time, and must still show. */
    refill(stop: Stop) {
      const refill = refillOf(stop);
      return refill ? bar("refill", refill.arrival, refill.end + 0.1, refillText(store, refill)) : nothing;
    },

    /** From the end of the earlier order until the lag has passed. */
    lag: ({ last, ready, text }: Wait) =>
      last && ready !== undefined ? bar("lag", last.stop.end, ready, text) : nothing,

    /** The drive to a stop from the time `left`, the wait there, and its lateness. */
    approach(stop: Stop, left: number) {
      const { latest = Infinity, finishBy = Infinity } = fieldOf(stop);
      const lateUntil = stop.end - finishBy > stop.arrival - latest ? stop.end : stop.arrival;
      return [
        bar("driving", left, stop.arrival),
        bar("waiting", stop.arrival, stop.start),
        bar("late", lateUntil - stop.lateMin, lateUntil),
      ];
    },

    /** From when the field can be worked on this day until the first of its limits. */
    window(stop: Stop) {
      const {
        earliest = -Infinity,
        latest = Infinity,
        finishBy = Infinity,
        hours = state.problem.hours,
      } = fieldOf(stop);
      const [first = -Infinity, last = Infinity] =
        hours?.map((time) => time + (route.day - 1) * DAY_MIN) ?? [];
      const { ready = -Infinity, due = Infinity } = waitOf(store, stop.field) ?? {};
      // The lags bind the start of the first piece alone.
      const isFirst = visitsTo(state.plan, stop.field)[0]?.stop === stop;
      const opens = Math.max(earliest, first, ready);
      const closes = Math.min(latest, finishBy, last, isFirst ? due : Infinity);
      const cut = (time: number, name: string) => (scale.holds(time, route.day) ? "" : name);
      // A window may be a single minute, which must still show.
      return bar(`window ${cut(opens, "opens-before")} ${cut(closes, "closes-after")}`, opens, closes + 0.1);
    },
  };
}
