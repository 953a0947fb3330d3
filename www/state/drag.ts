/** One drag of a place or a gate: many moves, and one undo step. */

import { movedTo, movingWith } from "./edits.ts";
import type { Location, Place } from "./state.ts";
import type { Store } from "./store.ts";

/** A larger problem takes longer than a frame to hand to a worker, so it is planned only when the pointer rests. */
const MOST_LIVE_PLACES = 2500;
const REST_MS = 200;

export class Drag {
  /** What is in hand. It is settled at the start, so that a field picks up none that it passes over. */
  readonly ids: ReadonlySet<string>;
  #store: Store;
  #place: Place;
  #location?: Location;
  #sent?: Location;
  #sending = false;
  #ended = false;
  #rest?: ReturnType<typeof setTimeout>;
  #unsubscribe: () => void;

  constructor(store: Store, place: Place) {
    this.#store = store;
    this.#place = place;
    this.ids = movingWith(store.state.problem, place);
    this.#unsubscribe = store.subscribe(["stale"], () => this.#sendSoon());
    store.set({ dragging: true, hover: undefined });
  }

  move(location: Location) {
    this.#location = location;
    this.#sendSoon();
  }

  /** Leaves the place where it is now, and plans in earnest. */
  async drop() {
    this.#end();
    if (this.#location) await this.#send(false);
    this.#store.set({ dragging: false });
  }

  /** Puts everything back as it was. */
  async cancel() {
    this.#end();
    if (this.#sent) await this.#store.retract();
    this.#store.set({ dragging: false });
  }

  #end() {
    this.#unsubscribe();
    clearTimeout(this.#rest);
    this.#ended = true;
  }

  #sendSoon() {
    if (this.#ended) return;
    const { fields, centers } = this.#store.state.problem;
    const live = fields.length + centers.length <= MOST_LIVE_PLACES;
    clearTimeout(this.#rest);
    // Each move waits for the plan of the one before. If it superseded that, a steady drag would never see a plan.
    if (this.#sending || (this.#sent && this.#store.state.stale) || this.#location === this.#sent) return;
    if (live) this.#send(true);
    else this.#rest = setTimeout(() => this.#send(true), REST_MS);
  }

  async #send(dragging: boolean) {
    const [location, merge] = [this.#location as Location, this.#sent !== undefined];
    this.#sent = location;
    this.#sending = true;
    await this.#store.edit((problem) => movedTo(problem, this.#place, location, this.ids), {
      merge,
      moved: dragging ? "dragged" : "dropped",
    });
    this.#sending = false;
    this.#sendSoon();
  }
}
