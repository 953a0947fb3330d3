/** The fields left out, the machines' hours and the routes, linked to the map. Long lists come a page at a time. */

import { css, html, nothing } from "lit";
import { Droplet, Moon } from "lucide";
import { activeMin, declinedOf, isDeclined, refillsOf, sum, unservedOf } from "../../../js/api/totals.ts";
import type { Plan, Route, Unserved } from "../../../js/api/types.ts";
import { routeColour } from "../../map/colours.ts";
import { shownRoutes } from "../../map/scene.ts";
import { cached, fieldsById, findRoute, routeTarget } from "../../state/lookup.ts";
import type { Target } from "../../state/state.ts";
import { icon } from "../../ui/controls.ts";
import { amountOf, fieldName, nightsOf, refillName, routeName, workOf } from "../../ui/describe.ts";
import { shared } from "../../ui/styles.ts";
import { unitName } from "../../ui/units.ts";
import { define, View } from "../../ui/view.ts";

const PAGE = 40;
const MOST_REFILLS_LISTED = 3;

/** The routes of each unit that has some, by machine and unit. */
const routesByUnit = cached((plan: Plan) => {
  const found = new Map<string, [Route, ...Route[]]>();
  for (const route of plan.routes) {
    const key = `${route.unit} ${route.machine}`;
    found.set(key, [route, ...(found.get(key) ?? [])]);
  }
  const order = [...new Set(plan.routes.map(({ machine }) => machine))];
  const ranks = new Map(order.map((machine, rank) => [machine, rank]));
  const rank = ({ machine }: Route) => ranks.get(machine) ?? 0;
  return [...found.values()].sort(([a], [b]) => rank(a) - rank(b) || a.unit - b.unit);
});

export class Routes extends View {
  static override styles = [
    shared,
    css`
      h3 { padding: 10px 14px 4px; border-top: 1px solid var(--border); }
      ul { padding: 0 6px 8px; list-style: none; }
      li > button { width: 100%; gap: 10px; padding: 5px 8px; font-weight: 400; text-align: left; }
      li > button[aria-current="true"] { background: var(--accent-soft); }
      .swatch { align-self: stretch; flex: none; width: 4px; border-radius: 2px; background: var(--danger); }
      .swatch.declined { background: var(--muted); }
      small .icon { width: 12px; height: 12px; margin-right: 4px; vertical-align: -1px; }
      .spacer { min-width: 0; overflow-wrap: anywhere; }
      b { font-weight: 600; font-size: 13px; }
      small { display: block; font-size: 12px; color: var(--muted); }
      .number { font-size: 13px; }
      .more { color: var(--accent); }
    `,
  ];

  override watches = ["plan", "day", "selection"] as const;
  #shown = { routes: PAGE, unserved: 5, declined: 5, hours: 6 };

  #selection?: Target;

  override render() {
    const { t, state } = this.store;
    const { plan } = state;
    if (!plan) return nothing;
    const chosen = findRoute(plan, state.selection);
    // On a single day a unit's hours are those of its one route, so the routes come first.
    const lists = [
      this.#list("hours", t("Machine hours"), routesByUnit(plan), (routes) => this.#hours(routes)),
      this.#list("routes", t("Routes"), shownRoutes(state), (route) => this.#route(route, route === chosen)),
    ];
    return [
      this.#list("unserved", t("Unserved"), unservedOf(plan), (entry) => this.#leftOut(entry)),
      this.#list("declined", t("Declined"), declinedOf(plan), (entry) => this.#leftOut(entry)),
      this.store.format.days > 1 ? lists : lists.reverse(),
    ];
  }

  override updated() {
    const { selection } = this.store.state;
    // The details take room from the list, which could push the selected row out of sight.
    if (selection?.kind === "route" && selection !== this.#selection)
      requestAnimationFrame(() => this.#showCurrent());
    this.#selection = selection;
  }

  /** Scrolls the panel alone: `scrollIntoView` would move the host's page too. */
  #showCurrent() {
    const panel = (this.getRootNode() as ShadowRoot).host;
    const row = this.renderRoot.querySelector("[aria-current=true]")?.getBoundingClientRect();
    const box = panel?.getBoundingClientRect();
    if (row && box) panel.scrollBy(0, Math.min(row.top - box.top, Math.max(row.bottom - box.bottom + 8, 0)));
  }

  #list<Item>(
    name: "routes" | "unserved" | "declined" | "hours",
    title: string,
    items: Item[],
    row: (item: Item) => unknown,
  ) {
    if (items.length === 0) return nothing;
    const { t, format } = this.store;
    const count = items.length - this.#shown[name];
    const showMore = () => {
      this.#shown[name] += PAGE;
      this.requestUpdate();
    };
    return html`<h3>${title} <span class="muted">${format.number(items.length)}</span></h3>
      <ul aria-label=${title}>
        ${items.slice(0, this.#shown[name]).map(row)}
        ${count > 0 ? html`<li><button class="quiet more" @click=${showMore}>${t("Show more ({count} left)", { count })}</button></li>` : nothing}
      </ul>`;
  }

  #row(target: Target, current: boolean, content: unknown) {
    const { store } = this;
    return html`<li>
      <button class="quiet" aria-current=${current} @click=${() => store.reveal(target)}
        @pointerenter=${() => store.set({ hover: target })} @pointerleave=${() => store.set({ hover: undefined })}>${content}</button>
    </li>`;
  }

  #leftOut(entry: Unserved) {
    const { store } = this;
    const { format, state } = store;
    const declined = isDeclined(entry) ? fieldsById(state.problem).get(entry.field) : undefined;
    // A reason that names the revenue only says that the order does not pay. Any other is an obstacle.
    const note = declined && entry.values?.revenue ? format.area(declined.areaHa) : store.say(entry);
    return this.#row(
      { kind: "field", id: entry.field },
      state.selection?.kind === "field" && state.selection.id === entry.field,
      html`<i class="swatch ${declined ? "declined" : ""}"></i><span class="spacer"><b>${fieldName(store, entry.field)}</b><small>${note}</small></span>
        ${entry.reason === "after" ? html`<span class="badge">${store.t("Follows another")}</span>` : nothing}
        ${declined ? html`<span class="number">${format.money(entry.revenue ?? 0)}<small>${store.t("Lost revenue")}</small></span>` : nothing}`,
    );
  }

  #hours(routes: [Route, ...Route[]]) {
    const { store } = this;
    const { t, format, state } = store;
    const [last] = routes;
    const area = format.area(sum(routes.map(({ areaHa }) => areaHa)));
    return this.#row(
      { kind: "machine", id: last.machine },
      false,
      html`<i class="swatch" .style=${`background:${routeColour(state.problem, last)}`}></i>
        <span class="spacer"><b>${unitName(store, last)}</b><small>${t("{count} route|{count} routes", { count: routes.length })} · ${area}</small></span>
        <span class="number">${format.duration(sum(routes.map(activeMin)))}</span>`,
    );
  }

  #refills(route: Route) {
    const { store } = this;
    const lines = refillsOf(route).map((refill) =>
      [store.format.clock(refill.arrival), refillName(store, refill), amountOf(store, refill.amount)].join(
        " · ",
      ),
    );
    const count = lines.length - MOST_REFILLS_LISTED;
    const shown =
      count > 1 ? [...lines.slice(0, MOST_REFILLS_LISTED), store.t("and {count} more", { count })] : lines;
    return shown.map((line) => html`<small>${icon(Droplet)}${line}</small>`);
  }

  #route(route: Route, current: boolean) {
    const { store } = this;
    const { t, format } = store;
    const late = route.stops.filter(({ lateMin }) => lateMin > 0).length;
    const night = nightsOf(store, route).after;
    return this.#row(
      routeTarget(route),
      current,
      html`<i class="swatch" .style=${`background:${routeColour(store.state.problem, route)}`}></i>
        <span class="spacer">
          <b>${routeName(store, route)}</b>
          <small>${format.span([route.departure, route.return])} · ${workOf(store, [route])} · ${format.km(route.km)}</small>
          ${this.#refills(route)}
          ${night ? html`<small>${icon(Moon)}${night}</small>` : nothing}
        </span>
        ${late > 0 ? html`<span class="badge warning">${t("{count} late", { count: late })}</span>` : nothing}
        <span class="number">${format.money(route.cost)}</span>`,
    );
  }
}

define("fieldroute-routes", Routes);
