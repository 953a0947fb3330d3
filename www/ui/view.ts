/** A view draws the store's state and sends it edits. It decides nothing. */

import { LitElement, type PropertyDeclarations, type PropertyValues } from "lit";
import type { State } from "../state/state.ts";
import type { Store } from "../state/store.ts";
import "./fallbacks.ts";

/** In a drag the map comes first. Nobody reads a panel's figures more often than this. */
const DRAG_PACE_MS = 100;

export class View extends LitElement {
  static override properties: PropertyDeclarations = { store: { attribute: false } };

  declare store: Store;
  /** The keys of the state that it draws, besides the problem, the language and read-only mode. */
  watches: readonly (keyof State)[] = [];
  /** Whether it shows each move of a drag at once. */
  followsPointer = false;
  #unsubscribe?: () => void;

  override connectedCallback() {
    super.connectedCallback();
    this.#subscribe();
    this.requestUpdate();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#unsubscribe?.();
  }

  protected override scheduleUpdate() {
    if (this.followsPointer || !this.store?.state.dragging) return super.scheduleUpdate();
    return this.#pause().then(() => super.scheduleUpdate());
  }

  protected override update(changed: PropertyValues) {
    if (changed.has("store") && this.isConnected) this.#subscribe();
    super.update(changed);
  }

  /** Ends early when the drag does. */
  #pause() {
    return new Promise<void>((resolve) => {
      const end = () => {
        clearTimeout(timer);
        unsubscribe();
        resolve();
      };
      const [timer, unsubscribe] = [setTimeout(end, DRAG_PACE_MS), this.store.subscribe(["dragging"], end)];
    });
  }

  #subscribe() {
    this.#unsubscribe?.();
    const keys = ["problem", "language", "readonly", ...this.watches] as const;
    this.#unsubscribe = this.store?.subscribe(keys, () => this.requestUpdate());
  }
}

/** Defines a custom element, unless a second copy of the package has done so. */
export function define(name: `fieldroute-${string}`, element: CustomElementConstructor) {
  if (!customElements.get(name)) customElements.define(name, element);
}
