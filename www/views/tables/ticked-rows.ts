/** The rows that are ticked, and the bar that changes or deletes them all in one step. */

import { html, nothing } from "lit";
import { Pencil, Trash2, X } from "lucide";
import type { List } from "../../../js/api/types.ts";
import { changeMany, type Item as ItemOf, patched } from "../../state/edits.ts";
import { removeItems } from "../../state/list-edits.ts";
import { icon, iconButton, selectInput } from "../../ui/controls.ts";
import { formDialog } from "../../ui/form.ts";
import type { View } from "../../ui/view.ts";
import type { Column } from "./columns.ts";
import { flush } from "./delayed-input.ts";

export class TickedRows<L extends List, Item extends ItemOf<L>> {
  #ids = new Set<string>();
  /** The row ticked last, where a range with Shift starts. */
  #anchor?: string;
  #opened?: number;
  #shown: Item[] = [];

  constructor(private readonly host: View) {}

  /** Takes the rows that the search leaves. Nothing happens to a row out of sight, so it loses its tick. */
  show(rows: Item[]) {
    const { opened } = this.host.store.state;
    if (opened !== this.#opened) this.#ids.clear();
    if (rows !== this.#shown && this.#ids.size > 0)
      this.#ids = new Set(this.#items(rows).map(({ id }) => id));
    [this.#shown, this.#opened] = [rows, opened];
  }

  #items(rows = this.#shown) {
    return rows.filter(({ id }) => this.#ids.has(id));
  }

  #set(items: Item[], isTicked: boolean) {
    for (const { id } of items) this.#ids[isTicked ? "add" : "delete"](id);
    this.host.requestUpdate();
  }

  allBox() {
    const [count, all] = [this.#ids.size, this.#shown.length];
    return html`<input type="checkbox" class="tick" aria-label=${this.host.store.t("Select all rows")}
      .checked=${count > 0 && count === all} .indeterminate=${count > 0 && count < all} ?disabled=${all === 0}
      @click=${() => this.#set(this.#shown, count < all)}>`;
  }

  box(index: number, isTabStop: boolean) {
    const { t, format } = this.host.store;
    const item = this.#shown[index] as Item;
    const toggle = (event: MouseEvent) => {
      event.stopPropagation();
      const anchor = event.shiftKey ? this.#shown.findIndex(({ id }) => id === this.#anchor) : -1;
      const from = anchor < 0 ? index : anchor;
      this.#anchor = item.id;
      this.#set(this.#shown.slice(Math.min(from, index), Math.max(from, index) + 1), !this.#ids.has(item.id));
    };
    return html`<input type="checkbox" class="tick" aria-label=${t("Select {name}", { name: format.name(item) })}
      tabindex=${isTabStop ? 0 : -1} .checked=${this.#ids.has(item.id)} @click=${toggle}>`;
  }

  bar(list: L, columns: Column<Item>[], more: (ids: string[]) => unknown) {
    if (this.#ids.size === 0) return nothing;
    const { store } = this.host;
    const { t, format } = store;
    return html`<div class="toolbar ticked">
      <b class="spacer" role="status">${t("{count} selected", { count: format.number(this.#ids.size) })}</b>
      <button @click=${() => this.#edit(list, columns)}>${icon(Pencil)}${t("Change…")}</button>
      ${more([...this.#ids])}
      <button @click=${() => removeItems(store, list, [...this.#ids])}>${icon(Trash2)}${t("Delete")}</button>
      ${iconButton(X, t("Select none"), () => this.#set(this.#shown, false))}
    </div>`;
  }

  /** The column's own input edits a copy of the first row, whose value then goes to all. */
  #edit(list: L, all: Column<Item>[]) {
    const { store } = this.host;
    const { t } = store;
    const items = this.#items();
    const columns = all.filter(({ forMany }) => forMany);
    const [first] = items;
    if (!first) return;
    let model = first;
    formDialog<{ column?: number; model?: Item }>(store, {
      title: t("Change {count} row|Change {count} rows", { count: items.length }),
      draft: {},
      inputs(bind, { column: chosen }) {
        const choice = bind("column", t("Column"));
        const column = columns[chosen ?? -1];
        const save = (patch: Partial<Item>) => {
          model = patched(model, patch);
          bind("model", "").onChange(model);
        };
        return html`
          ${selectInput({
            ...choice,
            options: [
              [undefined, t("Choose a column")],
              ...columns.map(({ title }, at) => [at, title] as const),
            ],
          })}
          ${column && html`<div class="control"><span>${t("Value for all")}</span><div class="row">${(column.forMany?.edit ?? column.edit)?.(model, save)}</div></div>`}`;
      },
      submitLabel: t("Change"),
      async submit({ column = -1 }) {
        flush();
        const copy = columns[column]?.forMany?.copy;
        const ids = new Set(items.map(({ id }) => id));
        if (!copy) return [];
        const patchFor = (item: ItemOf<L>) => copy(model, item as Item);
        const replan = columns[column]?.forMany?.replan;
        return store.edit((problem) => changeMany(problem, list, ids, patchFor), { replan, quiet: true });
      },
    });
  }
}
