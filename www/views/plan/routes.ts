/** The unserved fields and the routes, linked to the map. Long lists come a page at a time. */

import { css, html, nothing } from "lit";
import type { Route, Unserved } from "../../../js/api/types.ts";
import { routeColour } from "../../map/colours.ts";
import { shownRoutes } from "../../map/scene.ts";
import { findRoute, routeTarget } from "../../state/lookup.ts";
import type { Target } from "../../state/state.ts";
import { fieldName, routeName } from "../../ui/describe.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";

const PAGE = 40;

export class Routes extends View {
  static override styles = [
    shared,
    css`
      h3 { padding: 10px 14px 4px; border-top: 1px solid var(--border); }
      ul { padding: 0 6px 8px; list-style: none; }
      li > button { width: 100%; gap: 10px; padding: 5px 8px; font-weight: 400; text-align: left; }
      li > button[aria-current="true"] { background: var(--accent-soft); }
      .swatch { align-self: stretch; flex: none; width: 4px; border-radius: 2px; background: var(--danger); }
      .spacer { min-width: 0; overflow-wrap: anywhere; }
      b { font-weight: 600; font-size: 13px; }
      small { display: block; font-size: 12px; color: var(--muted); }
      .number { font-size: 13px; }
      .more { color: var(--accent); }
    `,
  ];

  override watches = ["plan", "day", "selection"] as const;
  #shown = { routes: PAGE, unserved: 5 };

  #selection?: Target;

  override render() {
    const { t, state } = this.store;
    const chosen = findRoute(state.plan, state.selection);
    return [
      this.#list("unserved", t("Unserved"), state.plan?.unserved ?? [], (entry) => this.#unserved(entry)),
      this.#list("routes", t("Routes"), shownRoutes(state), (route) => this.#route(route, route === chosen)),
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

  #list<Item>(name: "routes" | "unserved", title: string, items: Item[], row: (item: Item) => unknown) {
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

  #unserved(entry: Unserved) {
    const { store } = this;
    const { selection } = store.state;
    return this.#row(
      { kind: "field", id: entry.field },
      selection?.kind === "field" && selection.id === entry.field,
      html`<i class="swatch"></i><span class="spacer"><b>${fieldName(store, entry.field)}</b><small>${store.say(entry)}</small></span>`,
    );
  }

  #route(route: Route, current: boolean) {
    const { store } = this;
    const { t, format } = store;
    const late = route.stops.filter(({ lateMin }) => lateMin > 0).length;
    const hours = `${format.clock(route.departure)}–${format.clock(route.return)}`;
    return this.#row(
      routeTarget(route),
      current,
      html`<i class="swatch" .style=${`background:${routeColour(store.state.problem, route)}`}></i>
        <span class="spacer">
          <b>${routeName(store, route)}</b>
          <small>${hours} · ${t("{count} field|{count} fields", { count: route.stops.length })} · ${format.km(route.km)}</small>
        </span>
        ${late > 0 ? html`<span class="badge warning">${t("{count} late", { count: late })}</span>` : nothing}
        <span class="number">${format.money(route.cost)}</span>`,
    );
  }
}

define("fieldroute-routes", Routes);
