/** The job sheets: look at one, send it to its driver, or print some. */

import { LineUtil, Point } from "leaflet";
import { css, html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { until } from "lit/directives/until.js";
import { Printer, QrCode } from "lucide";
import { encode } from "../../../js/api/links/codec.ts";
import { shortened } from "../../../js/api/links/order.ts";
import { SHEET } from "../../../js/api/links/sheet.ts";
import { onRoute, pairsOf } from "../../../js/api/roads/places.ts";
import type { Route } from "../../../js/api/types.ts";
import { routeLocations } from "../../map/scene.ts";
import { fieldsById, findPlace, findRoute, routeTarget } from "../../state/lookup.ts";
import type { Target } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { icon, selectInput } from "../../ui/controls.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { type PrintedLink, printedLink, sheetCode } from "./sheet-code.ts";
import { sheetOf } from "./sheet-of.ts";
import { toSteps } from "./sheet-roads.ts";
import "./sheet-view.ts";
import { routeName } from "../../ui/describe.ts";
import { handOut, siteLink } from "./hand-out.ts";
import { Paper } from "./paper.ts";

/** Each sheet's map takes 3 to 6 MB while it is printed. */
const MOST_AT_ONCE = 100;

/** How far a link's lines may stray from the roads: some meters, and about a pixel of the sheet's map. */
const LEAST_STRAY_DEGREES = 5e-5;
const STRAY_DEGREES_PER_KM = 6e-6;

class Sheets extends View {
  static override properties = {
    target: { attribute: false },
    day: { attribute: false },
    sending: { state: true },
  };
  static override styles = [
    shared,
    css`
      .row { align-items: end; }
      .row .control { flex: 1 1 130px; }
      .preview { padding-top: 12px; border-top: 1px solid var(--border); }
    `,
  ];

  declare target?: Target;
  declare day?: number;
  declare sending: boolean;
  override watches = ["plan", "legs", "background", "entrances", "stale", "solving"] as const;
  #paper = new Paper();
  #laid = false;
  /** For the codes on paper. They are made ahead, since the browser's own Print does not wait. */
  #links = new Map<Route, PrintedLink>();
  #linksMade: Promise<unknown> = Promise.resolve();
  #beforePrint = () => this.#laid || this.#lay(this.#choice().batch);

  override connectedCallback() {
    super.connectedCallback();
    addEventListener("beforeprint", this.#beforePrint);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    removeEventListener("beforeprint", this.#beforePrint);
    this.#paper.clear();
  }

  override updated() {
    const { state } = this.store;
    const links = new Map<Route, PrintedLink>();
    this.#links = links;
    if (state.siteUrl === undefined || state.stale) return;
    const urlOf = (fragment: string) => siteLink(state, `sheet.html${fragment}`);
    const make = async (route: Route) =>
      links.set(route, await printedLink({ ...this.#sheetOf(route), roads: this.#roadsOf(route) }, urlOf));
    this.#linksMade = Promise.allSettled(this.#choice().batch.map(make));
  }

  #choice() {
    const { plan } = this.store.state;
    const routes = (plan?.routes ?? [])
      .filter(({ day }) => day === (this.day ?? day))
      .sort((a, b) => a.day - b.day);
    const index = Math.max(0, routes.indexOf(findRoute(plan, this.target) as Route));
    const first = index - (index % MOST_AT_ONCE);
    return { routes, index, first, batch: routes.slice(first, first + MOST_AT_ONCE) };
  }

  override render() {
    const { t, format, state } = this.store;
    const { routes, index, first, batch } = this.#choice();
    const route = routes[index];
    const days = [...new Set(state.plan?.routes.map(({ day }) => day))].sort((a, b) => a - b);
    const range = { first: first + 1, last: first + batch.length, count: routes.length };
    const waiting = !route || state.stale;
    this.#laid = false;
    return html`<div class="stack">
      ${this.#earlierDays()}
      <div class="row">
        ${
          format.days > 1
            ? selectInput({
                label: t("Day"),
                value: this.day,
                options: [[undefined, t("All days")], ...days.map((day) => [day, format.day(day)] as const)],
                onChange: (day) => (this.day = day),
              })
            : nothing
        }
        ${selectInput({
          label: t("Machine"),
          value: index,
          options: routes.map((each, position) => [position, routeName(this.store, each)]),
          onChange: (position = 0) => (this.target = routeTarget(routes[position] as Route)),
        })}
        <button ?disabled=${waiting} ?hidden=${state.siteUrl === undefined} aria-pressed=${Boolean(this.sending)}
          @click=${() => (this.sending = !this.sending)}>${icon(QrCode)}${t("Link for the driver")}</button>
        <button ?disabled=${waiting} @click=${() => route && this.#print([route])}>${icon(Printer)}${t("Print this sheet")}</button>
        <button class="primary" ?disabled=${waiting} ?hidden=${routes.length < 2} @click=${() => this.#print(batch)}>
          ${batch.length < routes.length ? t("Print {first}–{last} of {count}", range) : t("Print all {count}", range)}
        </button>
      </div>
      <div class="preview stack">
        ${waiting ? html`<p class="empty">${t("There is no route to show yet.")}</p>` : this.#preview(route)}
      </div>
    </div>`;
  }

  /** Today's sheets are right only if the days before went as the clock assumes. */
  #earlierDays() {
    const { store } = this;
    const { t, format, state, now } = store;
    const earlier = state.plan?.routes.filter(({ day }) => day < format.dayOf(now ?? 0)) ?? [];
    const count = earlier
      .flatMap(({ stops }) => stops)
      .filter(
        ({ field, recorded }) => !recorded && fieldsById(state.problem).get(field)?.status !== "done",
      ).length;
    if (count === 0 || state.readonly) return nothing;
    const check = () => {
      store.closeDialog();
      store.openPanel("day");
    };
    return html`<div class="callout warning row">
      <span class="spacer">${t("{count} stop of earlier days is only assumed to be done.|{count} stops of earlier days are only assumed to be done.", { count })}</span>
      <button @click=${check}>${t("Check under Today")}</button>
    </div>`;
  }

  #preview(route: Route) {
    const { state } = this.store;
    if (!this.sending) return this.#sheet(route);
    const link = () => {
      const [sheet, roads] = [this.#sheetOf(route), this.#roadsOf(route)];
      const withRoads = roads && encode(SHEET, { ...sheet, roads }).catch(() => undefined);
      return handOut(this.store, "sheet.html", encode(SHEET, sheet), withRoads);
    };
    return guard([route, state.problem, state.language, state.legs], () => until(link(), nothing));
  }

  #sheetOf(route: Route) {
    const { state, format, now } = this.store;
    return sheetOf(state.problem, route, format, now, state.entrances);
  }

  /** The lines, with no more points than a sheet's map can show. */
  #roadsOf(route: Route) {
    const { problem, legs } = this.store.state;
    if (!legs) return undefined;
    const tolerance = Math.max(LEAST_STRAY_DEGREES, route.km * STRAY_DEGREES_PER_KM);
    const { stops, from } = this.#sheetOf(route);
    // The steps count from the sheet's own spots.
    const spots = onRoute(route, (kind, id) => {
      const place = findPlace(problem, kind, id);
      if (kind !== "field") return place && shortened(place.location);
      const stop = stops.find((stop) => stop.id === id);
      return stop?.gate ?? stop?.location ?? from?.location;
    });
    return pairsOf(routeLocations({ problem }, route)).map((pair, leg) => {
      const line = LineUtil.simplify(
        (legs(...pair) ?? []).map((spot) => new Point(...spot)),
        tolerance,
      );
      return toSteps(
        spots[leg] ?? pair[0],
        line.map(({ x, y }) => [x, y]),
      );
    });
  }

  #sheet(route: Route, link?: PrintedLink) {
    const { t, say, state } = this.store;
    const { language, problem, legs, background } = state;
    return html`<fieldroute-sheet .locale=${{ t, say, language }} .sheet=${this.#sheetOf(route)}
      .surroundings=${{ problem, legs, background }} .code=${link && sheetCode(t, link)}></fieldroute-sheet>`;
  }

  #lay(routes: Route[], links = this.#links) {
    this.#paper.lay(routes.map((route) => this.#sheet(route, links.get(route))));
  }

  async #print(routes: Route[]) {
    const links = this.#links;
    await this.#linksMade;
    this.#lay(routes, links);
    this.#laid = true;
    // The sheets draw themselves first.
    setTimeout(() => print());
  }
}

define("fieldroute-sheets", Sheets);

export function open(store: Store, target?: Target) {
  // A plan that is handed out must not go on changing.
  if (!store.state.stale) store.stop();
  const today =
    store.now === undefined || store.format.days === 1 ? undefined : store.format.dayOf(store.now);
  const days =
    store.state.plan?.routes.map(({ day }) => day).filter((day) => day >= (today ?? Infinity)) ?? [];
  const day = target ? undefined : (store.state.day ?? (days.length > 0 ? Math.min(...days) : undefined));
  const content = html`<fieldroute-sheets .store=${store} .target=${target ?? store.state.selection} .day=${day}></fieldroute-sheets>`;
  store.openDialog({ title: store.t("Job sheets"), content, wide: true });
}
