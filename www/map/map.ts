/** The map with its controls. */

import { html, nothing } from "lit";
import { Crosshair, Maximize, Minus, Plus } from "lucide";
import { OPEN_STREET_MAP } from "../../js/api/tiles.ts";
import { actionsAt } from "../state/features.ts";
import { isPlace } from "../state/lookup.ts";
import type { MapHandle } from "../state/screen.ts";
import type { Location, Target } from "../state/state.ts";
import { icon, iconButton, selectInput } from "../ui/controls.ts";
import { describe } from "../ui/describe.ts";
import { shared } from "../ui/styles.ts";
import { isDark, onSchemeChange } from "../ui/theme-colours.ts";
import { define, View } from "../ui/view.ts";
import { leafletStyles } from "./base.ts";
import { Gestures } from "./gestures.ts";
import { legend } from "./legend.ts";
import { mapStyles } from "./map-styles.ts";
import { locate, needsCredit, routeLocations, routesOf } from "./scene.ts";
import { snapshot } from "./snapshot.ts";
import { Surface } from "./surface.ts";
import type { Point } from "./viewport.ts";

export class MapView extends View implements MapHandle {
  static override styles = [leafletStyles, shared, mapStyles];

  override watches = ["picking", "tiles", "day", "legs", "background"] as const;
  override followsPointer = true;
  surface?: Surface;
  #gestures?: Gestures;
  #mounted?: AbortController;

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#mounted?.abort();
  }

  override updated() {
    if (!this.surface && this.isConnected) this.#mount();
  }

  snapshot() {
    return snapshot(this.surface as Surface, this.store.state.tiles?.attribution);
  }

  middle() {
    const { view } = this.surface as Surface;
    return view.toLocation([view.width / 2, view.height / 2]);
  }

  fit() {
    this.surface?.fit();
  }

  panTo(target: Target) {
    const { scene } = this.surface as Surface;
    const locations = isPlace(target)
      ? [locate(scene, target.kind, target.id)].filter((location) => location !== undefined)
      : routesOf(scene, target).flatMap((route) => routeLocations(scene, route));
    this.surface?.bringIntoView(locations);
  }

  /** Where a location is in the browser's window. */
  toClient(location: Location): Point {
    const [[x, y], { left, top }] = [
      (this.surface as Surface).view.toPixel(location),
      this.getBoundingClientRect(),
    ];
    return [left + x, top + y];
  }

  /** Leaflet cannot change its kind of coordinates, so a problem of the other kind gets a new map. */
  #mount() {
    const { store } = this;
    const container = this.renderRoot.querySelector(".map") as HTMLElement;
    const globe = store.state.problem.coordinates === "wgs84";
    const surface = new Surface(container, store, () => {
      this.requestUpdate();
      this.dispatchEvent(new Event("paint"));
    });
    const showTiles = () =>
      surface.setTiles(globe ? store.state.tiles : undefined, () =>
        store.notify({
          kind: "warning",
          text: store.t("Some of the background map could not be loaded. The plan is not affected."),
        }),
      );
    const stops = [
      store.subscribe(["problem"], () => {
        if ((store.state.problem.coordinates === "wgs84") === globe) return;
        this.#mounted?.abort();
        this.#mount();
      }),
      store.subscribe(["opened"], () => this.fit()),
      store.subscribe(["problem"], () => this.surface?.repaint(!surface.held)),
      store.subscribe(["plan", "partition", "legs"], () => this.surface?.follow()),
      store.subscribe(["day", "background", "preview"], () => this.surface?.repaint()),
      store.subscribe(["selection", "hover", "language", "entrances"], () => surface.repaint(false)),
      store.subscribe(["tiles"], showTiles),
      store.subscribe(["theme"], () => requestAnimationFrame(() => this.surface?.restyle())),
      store.subscribe(
        ["picking"],
        () => store.state.picking && requestAnimationFrame(() => container.focus()),
      ),
      onSchemeChange(() => surface.restyle()),
    ];
    this.#mounted = new AbortController();
    this.#gestures = new Gestures(store, surface, this.#mounted.signal);
    this.#mounted.signal.addEventListener("abort", () => {
      for (const stop of stops) stop();
      surface.remove();
      this.surface = store.map = undefined;
    });
    this.surface = surface;
    store.map = this;
    showTiles();
  }

  override render() {
    const { t, state } = this.store;
    const { picking, hover, readonly, problem } = state;
    const movable = !readonly && isPlace(hover);
    const scale = this.surface?.painted?.view.scaleBar;
    return html`<div ?data-dark=${isDark(state.theme)} data-cursor=${picking ? "pick" : movable ? "move" : hover ? "point" : ""}>
      <div class="map" role="application" tabindex="0" aria-label=${t("Map")} aria-describedby="keys"></div>
      ${picking ? this.#prompt(picking) : this.#tools()}
      <div class="card zoom">
        <span class="step">${iconButton(Plus, t("Zoom in"), () => this.surface?.leaflet.zoomIn())}</span>
        <span class="step">${iconButton(Minus, t("Zoom out"), () => this.surface?.leaflet.zoomOut())}</span>
        ${iconButton(Maximize, t("Show everything"), () => this.fit())}
      </div>
      <div class="foot">
        <p class="keys" id="keys">
          ${t("Page Up and Page Down select a place. Arrows move it, or the map. Delete removes it. Escape lets go.")}
        </p>
        ${this.surface ? legend(t, this.surface.inks, { ...state, ...state.preview }) : nothing}
        <div class="corner">
          ${scale ? html`<div class="scale" .style=${`width:${scale.pixels}px`}>${scale.text}</div>` : nothing}
          ${problem.coordinates === "wgs84" ? this.#credits() : nothing}
        </div>
      </div>
      ${this.#tip()}
    </div>`;
  }

  #credits() {
    const { t, state } = this.store;
    const [own, osm] = [state.tiles?.attribution, OPEN_STREET_MAP.attribution];
    const credit = (content: unknown) => html`<div class="attribution">${content}</div>`;
    return [
      state.background?.isMadeUp && !state.tiles ? credit(t("Made-up roads")) : nothing,
      own && own !== osm ? credit(own) : nothing,
      own === osm || needsCredit(state)
        ? credit(
            html`<a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noreferrer">${osm}</a>`,
          )
        : nothing,
    ];
  }

  #tools() {
    const { store } = this;
    const { t, format } = store;
    const actions = actionsAt(store, ["map"]).map(
      (
        action,
      ) => html`<button class="quiet" title=${action.label} aria-label=${action.label} @click=${action.run}>
        ${action.icon && icon(action.icon)}<span class="label">${action.label}</span>
      </button>`,
    );
    const days = Array.from(
      { length: format.days },
      (_, index) => [index + 1, format.day(index + 1)] as const,
    );
    const dayFilter = selectInput({
      label: t("Day shown"),
      hideLabel: true,
      value: store.state.day,
      options: [[undefined, t("All days")], ...days],
      onChange: (day) => store.set({ day }),
    });
    return html`<div class="top">
      ${actions.length > 0 ? html`<div class="card">${actions}</div>` : nothing}
      ${days.length > 1 ? html`<div class="card">${dayFilter}</div>` : nothing}
    </div>`;
  }

  #prompt({ prompt, answer }: { prompt: string; answer: () => void }) {
    const { t } = this.store;
    return html`<div class="card prompt" role="status">
        <div>${prompt}<small>${t("Or move the map with the arrows, and press Enter.")}</small></div>
        <button class="quiet" @click=${() => answer()}>${t("Cancel")}</button>
      </div>
      <div class="sight">${icon(Crosshair)}</div>`;
  }

  /** The details of what is under the mouse, or the cost's change beside what is being dragged. */
  #tip() {
    const { hover, costChange } = this.store.state;
    const { held, view } = this.surface ?? {};
    const at = held ? view?.toPixel(held.location) : this.#gestures?.pointer;
    const about = !held && hover ? describe(this.store, hover) : undefined;
    if (!view || !at || !(about || (held && costChange !== undefined))) return nothing;
    const [x, y] = at;
    const across = x > view.width / 2 ? `right:${view.width - x + 16}px` : `left:${x + 16}px`;
    const down = y > view.height / 2 ? `bottom:${view.height - y + 16}px` : `top:${y + 16}px`;
    return html`<div class="tip" role="tooltip" .style=${`${across};${down}`}>
      <strong>${about?.title ?? this.store.format.moneyChange(costChange ?? 0)}</strong>
      ${about?.facts.map(([name, value]) => html`<div><span class="muted">${name}</span> ${value}</div>`)}
      ${(about?.orderCount ?? 0) > 1 ? html`<div><span class="muted">${this.store.t("Orders on this field")}</span> ${about?.orderCount}</div>` : nothing}
      ${about?.warning ? html`<p class="callout warning">${about.warning}</p>` : nothing}
      ${about?.wait ? html`<p class="callout">${about.wait.text}</p>` : nothing}
      ${about?.remark ? html`<p class="callout">${about.remark}</p>` : nothing}
    </div>`;
  }
}

define("fieldroute-map", MapView);
