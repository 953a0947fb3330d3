/** What the lists of Today share. */

import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { fieldName } from "../../ui/describe.ts";
import type { View } from "../../ui/view.ts";

export class Lists {
  /** How many pages are shown of each list, where that is not one. */
  readonly #pages = new Map<string, number>();

  constructor(private readonly view: View) {}

  /** A field's name, which leads to it on the map. */
  name(id: string) {
    const { store } = this.view;
    return html`<button class="name" @click=${() => store.reveal({ kind: "field", id })}>${fieldName(store, id)}</button>`;
  }

  /** Long lists come a page at a time. */
  page<Item>(
    name: string,
    items: Item[],
    size: number,
    id: (item: Item) => string,
    row: (item: Item) => unknown,
  ) {
    const pages = this.#pages.get(name) ?? 1;
    const shown = items.slice(0, pages * size);
    const more = () => {
      this.#pages.set(name, 2 * pages);
      this.view.requestUpdate();
    };
    return html`<ul>${repeat(shown, id, row)}</ul>
      ${shown.length < items.length ? html`<button class="quiet" @click=${more}>${this.view.store.t("Show more ({count} left)", { count: items.length - shown.length })}</button>` : nothing}`;
  }
}
