/** The work that has begun: the machines that are out, and what earlier days have left open. */

import { html, nothing } from "lit";
import { staysOf } from "../../../js/api/totals.ts";
import type { Task } from "../../../js/api/types.ts";
import { fieldsById, findRoute, routeTarget, sameRoute } from "../../state/lookup.ts";
import { record } from "../../state/record.ts";
import type { Store } from "../../state/store.ts";
import { unitName } from "../../ui/units.ts";
import type { Lists } from "./lists.ts";
import {
  askBrokenDown,
  askCorrection,
  askFinished,
  askLate,
  askPartDone,
  type Begun,
} from "./work-dialogs.ts";

export const begunStops = (tasks: Iterable<Task>): Begun[] =>
  [...tasks]
    .flatMap(({ field, work = [] }) => work.map((each) => ({ ...each, field })))
    .sort((a, b) => a.start - b.start);

const keyOf = ({ machine, unit, field, start }: Begun) => JSON.stringify([machine, unit, field, start]);

/** A stop's unit, times and area, whether it is only assumed, and the way to correct it. */
export function workLine(store: Store, stop: Begun) {
  const { t, format, state } = store;
  const field = fieldsById(state.problem).get(stop.field) ?? { id: stop.field, areaHa: stop.areaHa };
  const area = format.piece(stop.areaHa < field.areaHa ? stop.areaHa : undefined, field.areaHa);
  const times = format.window({ earliest: stop.start, latest: stop.end });
  const label = t("Correct the work on {name}", { name: format.name(field) });
  return html`<small class="muted work">
    <span>${[unitName(store, stop), times, area].join(", ")}</span>
    <span class="badge ${stop.assumed ? "" : "good"}">${stop.assumed ? t("Assumed") : t("Recorded")}</span>
    ${state.readonly || store.now === undefined ? nothing : html`<button aria-label=${label} @click=${() => askCorrection(store, stop)}>${t("Correct")}</button>`}
  </small>`;
}

export function machinesOut(store: Store, lists: Lists, begun: Begun[]) {
  const { t, format, state, now } = store;
  if (now === undefined || state.readonly) return nothing;
  const out = (state.plan?.routes ?? []).flatMap((route) => {
    const isOut = route.return > now || (route.staysOut && route.day === format.dayOf(now));
    const stop = isOut ? begun.findLast((each) => sameRoute(route, each)) : undefined;
    const isHome = staysOf(route).some(([arrival, end]) => arrival <= now && now <= end);
    return stop && !isHome ? [stop] : [];
  });
  if (out.length === 0) return nothing;
  const row = (stop: Begun) => {
    const pause = findRoute(state.plan, routeTarget(stop))?.pauses?.find(
      ([from, to]) => from <= now && now < to,
    );
    const where = pause
      ? t("Stands still until {time}", { time: format.time(pause[1]) })
      : now < stop.start
        ? t("Starts at {time}", { time: format.clock(stop.start) })
        : now < stop.end
          ? t("Working until {time}", { time: format.clock(stop.end) })
          : t("Ended at {time}", { time: format.clock(stop.end) });
    return html`<li class="block">
      <div><b>${unitName(store, stop)}</b> · ${lists.name(stop.field)}<small class="muted">${where}${stop.assumed ? ` · ${t("Assumed")}` : ""}</small></div>
      <div class="calls" role="group" aria-label=${unitName(store, stop)}>
        <button @click=${() => askLate(store, stop)}>${t("Running late")}</button>
        <button ?disabled=${stop.end <= now} @click=${() => askFinished(store, stop)}>${t("Finished early")}</button>
        <button @click=${() => askPartDone(store, stop)}>${t("Part done")}</button>
        <button @click=${() => askBrokenDown(store, stop)}>${t("Broken down")}</button>
      </div>
    </li>`;
  };
  return html`<section id="out">
    <h3>${t("Machines out")} <span class="badge">${out.length}</span></h3>
    ${lists.page("out", out, 6, ({ machine, unit, day }) => `${day} ${unit} ${machine}`, row)}
  </section>`;
}

export function earlierDays(store: Store, lists: Lists, begun: Begun[]) {
  const { t, format, state, now } = store;
  if (now === undefined || state.readonly) return nothing;
  const open = begun.filter(({ assumed, day, end }) => assumed && day < format.dayOf(now) && end <= now);
  if (open.length === 0) return nothing;
  const confirm = async () => {
    for (const [index, day] of [...new Set(open.map(({ day }) => day))].entries())
      await record(store, { action: "confirm", day }, { merge: index > 0 });
  };
  const row = (stop: Begun) => html`<li><div>${lists.name(stop.field)}${workLine(store, stop)}</div></li>`;
  return html`<section id="earlier">
    <h3>${t("Was this done?")} <span class="badge warning">${open.length}</span></h3>
    <p class="muted">${t("Nobody has confirmed this work of earlier days. Correct what went otherwise.")}</p>
    ${lists.page("earlier", open, 5, keyOf, row)}
    <button @click=${confirm}>${t("All done as planned")}</button>
  </section>`;
}
