/** Everything that the views draw, and how they hear that it changed. */

import type { Location } from "../../js/api/inputs.ts";
import type { Network, Size } from "../../js/api/roads/index.ts";
import type { PlaceKind } from "../../js/api/roads/places.ts";
import type { Tiles } from "../../js/api/tiles.ts";
import type {
  Algorithm,
  Figures,
  Partition,
  Plan,
  Problem,
  SearchOptions,
  Violation,
} from "../../js/api/types.ts";
import type { Language } from "../i18n/locale.ts";

export type { Location, Tiles };

/** Something with a place on the map, or a field's gate. */
export type Place = { kind: PlaceKind; id: string; isGate?: true };

/** What tells a route from the others. */
export type RouteKey = { machine: string; unit: number; day: number };

/** Singles out one piece of a field: by its route, and by how many of its pieces come before it there. */
export type PieceKey = RouteKey & { nth?: number };

/** Something that can be selected. */
export type Target =
  (Place & { on?: PieceKey }) | { kind: "machine"; id: string } | ({ kind: "route" } & RouteKey);

export interface Notice {
  kind: "info" | "warning" | "error";
  text: string;
  details?: string[];
  actions?: { label: string; run: () => unknown }[];
  /** A notice replaces an earlier one with the same key. Default: the text. */
  key?: string;
  /** Only an `info` goes away by itself, and not when it is sticky. */
  sticky?: boolean;
}

export interface Dialog {
  title: string;
  /** A Lit template or an element. */
  content: unknown;
  wide?: boolean;
}

/** The road between two places, where it is known. */
export type Legs = (from: Location, to: Location) => Location[] | undefined;

/** The roads that a problem's tables were measured on. */
export interface StoredRoads {
  network: Network;
  size: Size;
  /** An example's, which are not OpenStreetMap's. */
  isMadeUp?: true;
}

export interface State {
  /** Normalized, valid, and never changed in place. */
  problem: Problem;
  roads?: StoredRoads;
  plan?: Plan;
  /** The limits that a plan set by hand breaks. */
  violations: Violation[];
  /** The plan is still the one from before the last edit, so it may name ids that are gone. */
  stale: boolean;
  partition?: Partition;
  /** Counts the problems opened, to tell another problem from an edited one. */
  opened: number;
  /** The problem that was last opened is made up. */
  isExample?: boolean;
  /** The host is about to open a problem, so an empty planner is not somebody's start from nothing. */
  awaitsProblem?: boolean;
  /** The time that the plan was last made from. Views go by the store's `now`, which follows the clock. */
  now?: number;
  /** Changes each minute, in a problem with a date. */
  clock?: number;
  /** The dispatcher has set the time by hand. */
  clockPaused?: boolean;
  canUndo: boolean;
  canRedo: boolean;

  settings: Omit<SearchOptions, "now">;
  solving: boolean;
  /** Of the latest search. */
  figures: Figures[];
  /** The algorithm that they are of. */
  figuresOf?: Algorithm;
  /** The plan's cost, less its cost before the last edit. */
  costChange?: number;

  selection?: Target;
  /** The selection, if it was made on the map. On a phone its details then cover any panel. */
  tapped?: Target;
  hover?: Target;
  dragging: boolean;
  /** A file is being dragged over the planner. */
  dropping?: boolean;
  /** The map shows this in the place of the plan, and can only be moved. Without a plan it shows the regions. */
  preview?: { plan?: Plan };
  /** The only day shown. */
  day?: number;
  tiles?: Tiles;
  legs?: Legs;
  /** By id, where the roads enter each field that has a boundary. */
  entrances?: Map<string, Location>;
  /** The map is waiting for the user to choose a point. */
  picking?: { prompt: string; answer: (location?: Location) => void };

  /** The ids of the open panels, the latest last. */
  openPanels: string[];
  dialog?: Dialog;
  notices: Notice[];

  language: Language;
  /** Default: the system's. */
  theme?: "light" | "dark";
  readonly: boolean;
  /** The host lets the element keep scenarios in the browser. */
  storage: boolean;
  /** Where the order form and the job sheet page are served. Without it no links are offered. */
  siteUrl?: string;
  /** The ids of the panels that the host offers. Default: all. */
  offeredPanels?: string[];
}

export const emptyProblem: Problem = { version: 1, centers: [], machines: [], fields: [] };

/** Holds a state, and tells each listener when a key that it watches has changed. */
export class StateHolder {
  #state: State = {
    problem: emptyProblem,
    violations: [],
    stale: false,
    opened: 0,
    canUndo: false,
    canRedo: false,
    settings: {},
    solving: false,
    figures: [],
    dragging: false,
    openPanels: ["plan"],
    notices: [],
    language: "en",
    readonly: false,
    storage: false,
  };
  #listeners = new Set<{ keys: readonly (keyof State)[]; listener: () => void }>();

  get state(): Readonly<State> {
    return this.#state;
  }

  set(patch: Partial<State>) {
    const before = this.#state;
    const after = { ...before, ...patch };
    this.#state = after;
    // A listener may add or end other subscriptions.
    for (const entry of [...this.#listeners]) {
      if (this.#listeners.has(entry) && entry.keys.some((key) => before[key] !== after[key]))
        entry.listener();
    }
  }

  /** Returns the function that ends the subscription. */
  subscribe(keys: readonly (keyof State)[], listener: () => void): () => void {
    const entry = { keys, listener };
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }
}
