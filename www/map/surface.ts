/** A Leaflet map under two canvases: the scene, and above it whatever is emphasised, which is cheap to redraw. */

import { type LatLng, type Map as LeafletMap, type TileLayer, Point as WorldPoint } from "leaflet";
import { sameTarget } from "../state/lookup.ts";
import type { Location, Tiles } from "../state/state.ts";
import type { Store } from "../state/store.ts";
import { resolveColour } from "../ui/theme-colours.ts";
import { createMap, tileLayer } from "./base.ts";
import { type Inks, penFor } from "./marks.ts";
import { paintEmphasis, paintScene } from "./paint.ts";
import { paintRegions } from "./paint-regions.ts";
import { routesOf, type Scene } from "./scene.ts";
import { locationsOf, type Point, projectionOf, Viewport } from "./viewport.ts";

/** Above this many fields a moving map slides its last picture, and is drawn again when it rests. */
const MOST_LIVE_FIELDS = 2500;
const SLICE_MS = 8;
/** Above this many fields a scene takes most of a frame, so it follows a drag only this often. */
const MOST_QUICK_FIELDS = 300;
const FOLLOW_MS = 400;
/** The room that the buttons along the top need. */
const TOOLBAR_PX = 28;
/** A route that stays this close to its center is too small to read. */
const HUDDLE_PX = 70;

export class Surface {
  readonly leaflet: LeafletMap;
  readonly canvases = [document.createElement("canvas"), document.createElement("canvas")] as const;
  /** What was last drawn, and the radius of its fields. */
  painted?: { scene: Scene; view: Viewport; radius: number };
  held: Scene["held"];
  #store: Store;
  #onPaint: () => void;
  #inks?: Inks;
  #tiles?: TileLayer;
  #frame = 0;
  #sceneChanged = true;
  /** When the scene may next follow a drag, and the timer that then lets it catch up. */
  #followsAt = 0;
  #lag?: ReturnType<typeof setTimeout>;
  /** The view that each canvas was last drawn in. */
  #pictures = new Map<HTMLCanvasElement, Viewport>();
  #draft?: { scene: Scene; view: Viewport; canvas: HTMLCanvasElement; batches: Generator<void, number> };
  #motion?: "moving" | "zooming";
  /** The user has not moved the map since it was fitted, so it is fitted again when its box changes. */
  #fitted = false;
  #resizes = new ResizeObserver(() => this.#resize());

  constructor(container: HTMLElement, store: Store, onPaint: () => void) {
    this.#store = store;
    this.#onPaint = onPaint;
    const zoomAnimation = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.leaflet = createMap(container, store.state.problem.coordinates, {
      trackResize: false,
      boxZoom: false,
      zoomAnimation,
    });
    container.append(...this.canvases);
    this.fit();
    this.leaflet.on({
      zoomanim: ({ center, zoom }) => {
        this.#motion = "zooming";
        this.#slide(this.#viewAt(center, zoom), "transform 0.25s cubic-bezier(0, 0, 0.25, 1)");
      },
      move: () => {
        this.#fitted = false;
        this.#motion = "moving";
        this.#draft = undefined;
        this.#slide(this.view);
        this.repaint();
      },
      moveend: () => {
        this.#motion = undefined;
        this.repaint();
      },
    });
    this.#resizes.observe(container);
  }

  remove() {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#lag);
    // A frame that seems pending for ever keeps a drag that is still ending from asking for another.
    this.#frame = -1;
    this.#resizes.disconnect();
    this.leaflet.off().remove();
    for (const canvas of this.canvases) canvas.remove();
  }

  get view() {
    return this.#viewAt(this.leaflet.getCenter(), this.leaflet.getZoom());
  }

  get scene(): Scene {
    const { problem, plan, partition, day, legs, entrances, background, preview } = this.#store.state;
    return {
      problem,
      plan: preview ? preview.plan : plan,
      partition,
      day,
      // Roads are traced for the user's plan alone.
      legs: preview ? undefined : legs,
      entrances,
      background,
      held: this.held,
      format: this.#store.format,
    };
  }

  get inks() {
    const container = this.leaflet.getContainer();
    const colour = (name: string) => resolveColour(container, `var(--${name})`);
    this.#inks ??= {
      paper: colour("map"),
      text: colour("text"),
      muted: colour("muted"),
      font: getComputedStyle(container).fontFamily,
    };
    return this.#inks;
  }

  /** Whether the whole scene can be drawn in every frame. */
  get live() {
    return this.#store.state.problem.fields.length <= MOST_LIVE_FIELDS;
  }

  /** Shows some locations, or the whole problem. */
  fit(locations?: Location[]) {
    const { problem } = this.#store.state;
    const { x, y } = this.leaflet.getSize();
    const margin = x < 500 ? 26 : 48;
    const size: Point = [x, Math.max(y - TOOLBAR_PX, 1)];
    const { middle, scale } = Viewport.around(
      projectionOf(problem),
      locations ?? locationsOf(problem),
      size,
      margin,
    );
    const lowered = new WorldPoint(middle[0], middle[1] - TOOLBAR_PX / 2 / scale);
    this.leaflet.setView(this.leaflet.unproject(lowered, 0), Math.log2(scale), { animate: false });
    this.#fitted = !locations;
  }

  /** Moves the map no more than it must to show some locations, and to tell them apart. */
  bringIntoView(locations: Location[]) {
    const view = this.view;
    const [first, second] = locations;
    if (!first) return;
    const pixels = locations.map((location) => view.toPixel(location));
    const [x, y] = view.toPixel(first);
    const huddled = second && pixels.every((pixel) => Math.hypot(pixel[0] - x, pixel[1] - y) < HUDDLE_PX);
    if (!huddled && pixels.every((pixel) => view.shows(pixel, -12))) return;
    if (second) return this.fit(locations);
    this.leaflet.panTo(this.leaflet.containerPointToLatLng([x, y]));
  }

  setTiles(tiles: Tiles | undefined, onError: () => void) {
    this.#tiles?.remove();
    this.#tiles = tiles && tileLayer(tiles).once("tileerror", onError).addTo(this.leaflet);
    this.repaint();
  }

  restyle() {
    this.#inks = undefined;
    this.repaint();
  }

  /** Draws in the next frame: everything, or only the emphasis. */
  repaint(scene = true) {
    this.#sceneChanged ||= scene;
    this.#frame ||= requestAnimationFrame(() => this.#paint());
  }

  /** Shows a change of the plan. The routes of a held place are drawn above the scene, so that may lag. */
  follow() {
    const { problem, stale } = this.#store.state;
    // The plan for its last move is on its way.
    if (this.held && stale) return this.repaint(false);
    const isPaced = this.held && problem.fields.length > MOST_QUICK_FIELDS;
    const wait = isPaced ? this.#followsAt - performance.now() : 0;
    clearTimeout(this.#lag);
    if (wait > 0) this.#lag = setTimeout(() => this.follow(), wait);
    else this.#followsAt = isPaced ? performance.now() + FOLLOW_MS : 0;
    this.repaint(wait <= 0);
  }

  #viewAt(center: LatLng, zoom: number) {
    const [middle, size] = [this.leaflet.project(center, 0), this.leaflet.getSize()];
    return new Viewport(projectionOf(this.#store.state.problem), [middle.x, middle.y], 2 ** zoom, [
      size.x,
      size.y,
    ]);
  }

  #resize() {
    // A hidden map keeps its view.
    if (this.leaflet.getContainer().clientHeight === 0) return;
    const [refit, before] = [this.#fitted && !this.held, this.leaflet.getSize()];
    this.leaflet.invalidateSize({ pan: false });
    if (refit || before.x * before.y === 0) this.fit();
    this.repaint();
  }

  /** Moves each canvas to where its picture belongs in another view. */
  #slide(to: Viewport, transition = "") {
    for (const [{ style }, from] of this.#pictures) {
      const { x, y, factor } = to.placeOf(from);
      const transform = `translate(${x}px, ${y}px) scale(${factor})`;
      Object.assign(style, { transition, transform, width: `${from.width}px`, height: `${from.height}px` });
    }
  }

  #pen(canvas: HTMLCanvasElement, view: Viewport) {
    if (this.canvases.includes(canvas)) this.#pictures.set(canvas, view);
    return penFor(canvas, [view.width, view.height], this.inks);
  }

  #paint() {
    this.#frame = 0;
    if (this.#motion === "zooming" || (this.#motion && !this.live)) return;
    const [scene, view, [below, above]] = [this.scene, this.view, this.canvases];
    // A better plan waits for the picture in hand, or a busy search would never let one be finished.
    if (this.#sceneChanged && (this.live || this.#draft?.scene.problem !== scene.problem)) {
      const pen = this.#pen(this.live ? below : document.createElement("canvas"), view);
      if (!this.#tiles) scene.background?.paintOften(pen, view);
      this.#draft = { scene, view, canvas: pen.context.canvas, batches: paintScene(pen, view, scene) };
      this.#sceneChanged = false;
    }
    this.#paintDraft();
    const { selection, hover, preview } = this.#store.state;
    const pen = this.#pen(above, view);
    if (preview && !preview.plan) paintRegions(pen, view, scene, this.painted?.radius ?? 1);
    if (selection && !sameTarget(selection, this.held)) paintEmphasis(pen, view, scene, selection, true);
    if (this.held) paintEmphasis(pen, view, scene, this.held, true);
    else if (hover)
      paintEmphasis(pen, view, scene, hover, hover.kind === "route" || hover.kind === "machine");
    below.style.opacity = !this.held && routesOf(scene, selection).length > 0 ? "0.5" : "";
    this.#slide(view);
    if (this.#draft || this.#sceneChanged) this.repaint(false);
    this.#onPaint();
  }

  /** A large scene is drawn out of sight, a little in each frame, and shown when it is whole. */
  #paintDraft() {
    if (!this.#draft) return;
    const { scene, view, canvas, batches } = this.#draft;
    const [below] = this.canvases;
    const deadline = canvas === below ? Infinity : performance.now() + SLICE_MS;
    let batch = batches.next();
    while (!batch.done && performance.now() < deadline) batch = batches.next();
    if (!batch.done) return;
    if (canvas !== below && canvas.width * canvas.height > 0) {
      this.#pen(below, view).context.drawImage(canvas, 0, 0, view.width, view.height);
    }
    this.painted = { scene, view, radius: batch.value };
    this.#draft = undefined;
  }
}
