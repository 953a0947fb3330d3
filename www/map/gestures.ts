/** Pointing, dragging and typing on the map. Leaflet gets whatever is not aimed at a place or a gate. */

import { Drag } from "../state/drag.ts";
import { removeItem } from "../state/list-edits.ts";
import { isPlace, sameTarget } from "../state/lookup.ts";
import type { Place } from "../state/state.ts";
import type { Store } from "../state/store.ts";
import { gateAt } from "./gates.ts";
import { locate, placeAt, routeAt } from "./scene.ts";
import type { Surface } from "./surface.ts";
import type { Point } from "./viewport.ts";

const REACH_PX = { mouse: 9, grab: 12, tap: 22 };
const CLICK_SLACK_PX = 4;
const KEY_STEP_PX = 8;
/** Fields drawn smaller than this cover the map. */
const CROWDED_RADIUS = 2.5;
const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class Gestures {
  /** Where the mouse is, while it is over the map. */
  pointer?: Point;
  #store: Store;
  #surface: Surface;
  #press?: { pointerId: number; from: Point; place?: Place; moved: boolean };
  #drag?: Drag;

  constructor(store: Store, surface: Surface, signal: AbortSignal) {
    this.#store = store;
    this.#surface = surface;
    const container = surface.leaflet.getContainer();
    const options = { signal, capture: true };
    container.addEventListener("pointerdown", (event) => this.#down(event), options);
    container.addEventListener("pointermove", (event) => this.#move(event), options);
    container.addEventListener("pointerup", (event) => this.#up(event), options);
    container.addEventListener("pointercancel", () => this.#release("cancel"), options);
    container.addEventListener("pointerleave", () => this.#hover(undefined), options);
    container.addEventListener("keydown", (event) => this.#keyDown(event), options);
    container.addEventListener(
      "keyup",
      ({ key }) => key in ARROWS && !this.#press && this.#release("drop"),
      options,
    );
    container.addEventListener("blur", () => this.#press || this.#release("drop"), options);
    signal.addEventListener("abort", () => this.#release("drop"));
  }

  #pixel({ clientX, clientY }: PointerEvent): Point {
    const { left, top } = this.#surface.leaflet.getContainer().getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  get #crowded() {
    return (this.#surface.painted?.radius ?? 0) < CROWDED_RADIUS;
  }

  #targetAt(at: Point, reach: number) {
    if (this.#store.state.preview) return undefined;
    const { view, scene } = this.#surface;
    return (
      placeAt(scene, view, at, reach) ?? (this.#crowded ? undefined : routeAt(scene, view, at, reach * 0.6))
    );
  }

  /** The place that a press would pick up. A crowded map would have nowhere left to pan by, so select first. */
  #grabAt(at: Point, touch: boolean) {
    const { problem, selection, readonly, picking, preview } = this.#store.state;
    if (readonly || picking || preview) return undefined;
    const view = this.#surface.view;
    const reach = touch ? REACH_PX.grab : REACH_PX.mouse;
    const gate = gateAt(this.#surface.scene, view, at, reach, selection);
    if (gate && (!this.#crowded || sameTarget(gate, selection))) return gate;
    const place = placeAt(this.#surface.scene, view, at, reach);
    if (place && (place.kind !== "field" || !this.#crowded)) return place;
    const chosen = isPlace(selection) && locate({ problem }, selection.kind, selection.id);
    if (!chosen) return undefined;
    const [x, y] = view.toPixel(chosen);
    return Math.hypot(x - at[0], y - at[1]) < (touch ? REACH_PX.tap : REACH_PX.grab) ? selection : undefined;
  }

  #down(event: PointerEvent) {
    // A second finger means a pinch.
    if (!event.isPrimary) return void this.#release("cancel");
    if (event.button !== 0) return;
    const from = this.#pixel(event);
    const place = this.#grabAt(from, event.pointerType === "touch");
    this.#press = { pointerId: event.pointerId, from, place, moved: false };
    if (!place) return;
    const { leaflet } = this.#surface;
    leaflet.dragging.disable();
    leaflet.getContainer().setPointerCapture(event.pointerId);
  }

  #move(event: PointerEvent) {
    const [at, press] = [this.#pixel(event), this.#press];
    if (event.buttons === 0 && event.pointerType !== "touch") return this.#hover(at);
    if (press?.pointerId !== event.pointerId) return;
    const slack = event.pointerType === "touch" ? 2 * CLICK_SLACK_PX : CLICK_SLACK_PX;
    press.moved ||= Math.hypot(at[0] - press.from[0], at[1] - press.from[1]) > slack;
    if (press.moved && press.place) this.#carry(press.place, at);
    else if (press.moved) this.#hover(undefined);
  }

  #up(event: PointerEvent) {
    const press = this.#press;
    if (press?.pointerId !== event.pointerId) return;
    this.#release("drop");
    if (press.moved) return;
    const { picking } = this.#store.state;
    const reach = event.pointerType === "touch" ? REACH_PX.tap : REACH_PX.mouse;
    if (picking) return picking.answer(this.#surface.view.toLocation(press.from));
    const tapped = this.#targetAt(press.from, reach);
    this.#store.set({ selection: tapped, tapped });
  }

  #hover(at: Point | undefined) {
    const { hover, picking } = this.#store.state;
    const target = at && !picking ? this.#targetAt(at, REACH_PX.mouse) : undefined;
    this.pointer = at;
    if (!sameTarget(target, hover)) this.#store.set({ hover: target });
  }

  #carry(place: Place, to: Point) {
    const location = this.#surface.view.toLocation(to);
    this.#drag ??= new Drag(this.#store, place);
    this.#surface.held = { ...place, location, ids: this.#drag.ids };
    this.#surface.repaint(false);
    this.#drag.move(location);
  }

  async #release(how: "drop" | "cancel") {
    const [surface, drag, held] = [this.#surface, this.#drag, this.#surface.held];
    this.#press = undefined;
    this.#drag = undefined;
    surface.leaflet.dragging.enable();
    if (!drag) return;
    await drag[how]();
    if (surface.held === held) surface.held = undefined;
    surface.repaint();
  }

  #keyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey || !this.#handle(event)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  /** Returns whether the key meant anything. */
  #handle({ key, shiftKey }: KeyboardEvent) {
    const [store, { view, scene }] = [this.#store, this.#surface];
    const { selection, readonly, picking } = store.state;
    const place = isPlace(selection) && !readonly && !picking ? selection : undefined;
    const [arrow, from] = [ARROWS[key], place && locate(scene, place.kind, place.id)];
    if (key === "Escape" && this.#drag) this.#release("cancel");
    else if (key === "Enter" && picking) picking.answer(view.toLocation([view.width / 2, view.height / 2]));
    else if (key === "PageDown" || key === "PageUp") this.#step(key === "PageDown" ? 1 : -1);
    else if (place && (key === "Delete" || key === "Backspace"))
      removeItem(store, `${place.kind}s`, place.id);
    else if (place && arrow && from) {
      const [[x, y], step] = [view.toPixel(from), KEY_STEP_PX * (shiftKey ? 5 : 1)];
      this.#carry(place, [x + arrow[0] * step, y + arrow[1] * step]);
    } else return false;
    return true;
  }

  /** Selects the next or the previous place. */
  #step(by: number) {
    const { problem, selection } = this.#store.state;
    const places = (["field", "center", "station"] as const).flatMap((kind) =>
      (problem[`${kind}s`] ?? []).map(({ id }) => ({ kind, id })),
    );
    const index = places.findIndex((place) => sameTarget(place, selection));
    const next = places.at(index < 0 ? Math.min(by, 0) : (index + by) % places.length);
    if (next) this.#store.reveal(next);
  }
}
