/** A sortable, searchable list of fields, machines, centers or stations. The selected row turns into inputs. */

import { html, nothing, type PropertyValues } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { ArrowDown, ArrowUp, Plus, Trash2 } from "lucide";
import type { InputError, List } from "../../../js/api/types.ts";
import type { Item as ItemOf } from "../../state/edits.ts";
import { changeItem, removeItem } from "../../state/list-edits.ts";
import type { State } from "../../state/state.ts";
import { errorList, icon, iconButton } from "../../ui/controls.ts";
import { RowWindow } from "../../ui/row-window.ts";
import { shared } from "../../ui/styles.ts";
import { View } from "../../ui/view.ts";
import type { Column, Save } from "./columns.ts";
import { OptionalKeys } from "./optional-keys.ts";
import { tableStyles } from "./styles.ts";
import { TickedRows } from "./ticked-rows.ts";

const collator = new Intl.Collator(undefined, { numeric: true });
const NO_ITEMS: unknown[] = [];
const KINDS = { fields: "field", machines: "machine", centers: "center", stations: "station" } as const;

export abstract class Table<L extends List, Item extends ItemOf<L> = ItemOf<L>> extends View {
  static override styles = [shared, tableStyles];
  static override properties = { query: { state: true }, sort: { state: true }, errors: { state: true } };

  declare query: string;
  /** `column` counts those out of sight too. */
  declare sort?: { column: number; descending: boolean };
  declare errors: InputError[];
  override watches: readonly (keyof State)[] = ["plan", "selection", "dragging"];

  protected abstract readonly list: L;
  protected abstract words(): { title: string; add: string };
  protected abstract columns(): Column<Item>[];
  /** Adds an item and selects it, unless the user gives up. */
  protected abstract add(): Promise<void>;
  /** Whatever else the columns' values are made from. */
  protected sources(): unknown[] {
    return [this.store.state.plan];
  }

  /** Beside the button that adds an item. */
  protected moreButtons(): unknown {
    return nothing;
  }
  /** What else can be done with the ticked rows. */
  protected tickedActions(_ids: string[]): unknown {
    return nothing;
  }

  protected get items() {
    return (this.store.state.problem[this.list] ?? NO_ITEMS) as Item[];
  }

  readonly #window = new RowWindow(this, 38);
  readonly #optional = new OptionalKeys(this);
  readonly #ticked = new TickedRows<L, Item>(this);
  #rows: Item[] = [];
  #rowSources: unknown[] = [];

  constructor() {
    super();
    this.query = "";
    this.errors = [];
  }

  get #selectedId() {
    const { selection } = this.store.state;
    if (selection?.kind === "route") return this.list === "machines" ? selection.machine : undefined;
    return selection?.kind === KINDS[this.list] ? selection.id : undefined;
  }

  // Every step of a drag is a new problem, and the map needs the frame more.
  protected override shouldUpdate() {
    return !this.store.state.dragging;
  }

  protected override updated(changed: PropertyValues) {
    super.updated(changed);
    const selected = this.#selectedId;
    if (!this.#window.isNewSelection(selected)) return;
    if (this.errors.length > 0) this.errors = [];
    this.#window.reveal(this.#rows.findIndex(({ id }) => id === selected));
  }

  #arrange(columns: Column<Item>[]) {
    const { items } = this;
    const sources = [this.query, this.sort, items, this.store.state.language, ...this.sources()];
    const changed = sources.findIndex((source, index) => source !== this.#rowSources[index]);
    if (changed < 0) return;
    const sameItems = (this.#rowSources[2] as Item[] | undefined)?.length === items.length;
    this.#rowSources = sources;
    if (changed > 1 && sameItems && this.renderRoot.querySelector(".body input:focus, .body select:focus")) {
      // A row must not jump away from under the hand that edits it.
      const byId = new Map(items.map((item) => [item.id, item]));
      const kept = this.#rows.flatMap(({ id }) => byId.get(id) ?? []);
      if (kept.length === this.#rows.length) {
        this.#rows = kept;
        return;
      }
    }
    const words = this.query.toLowerCase().split(/\s+/).filter(Boolean);
    const searched = columns.filter(({ number }) => !number);
    const matches = (item: Item) => {
      const text = searched
        .map(({ value }) => value(item) ?? "")
        .join("\n")
        .toLowerCase();
      return words.every((word) => text.includes(word));
    };
    this.#rows = words.length > 0 ? items.filter(matches) : items;
    const column = this.sort && columns[this.sort.column];
    if (column) this.#rows = sorted(this.#rows, column.value, this.sort?.descending ? -1 : 1);
  }

  override render() {
    const { t, say, format, state } = this.store;
    const all = this.columns();
    const { items } = this;
    const columns = all.filter(
      ({ optional, isWanted, value }) =>
        !optional ||
        this.#optional.shows(
          state.opened,
          optional,
          () => isWanted || items.some((item) => value(item) !== undefined),
        ),
    );
    const addable = all.flatMap(({ optional, title }): [string, string][] =>
      optional ? [[optional, title]] : [],
    );
    this.#arrange(all);
    const rows = this.#rows;
    this.#ticked.show(state.readonly ? [] : rows);
    const { height } = this.#window;
    const total = items.length;
    const selected = rows.findIndex(({ id }) => id === this.#selectedId);
    const indices = this.#window.indices(rows.length, selected);
    const tabStop = selected < 0 ? indices[0] : selected;
    const widths = columns.map(({ width }) => `minmax(${width}px, ${width}fr)`).join(" ");
    const least = columns.reduce((sum, { width }) => sum + width, 48);
    const search = (event: Event) => {
      this.query = (event.target as HTMLInputElement).value;
      this.#window.reveal(0);
    };
    return html`<div class="table">
      <div class="toolbar">
        <input type="search" aria-label=${t("Search")} placeholder=${t("Search")} .value=${this.query} @input=${search}>
        <span class="muted spacer" role="status">
          ${t("{shown} of {total}", { shown: format.number(rows.length), total: format.number(total) })}
        </span>
        ${state.readonly ? nothing : this.#optional.menu(t("Add a column"), addable, (key) => this.#showColumn(key))}
        ${state.readonly ? nothing : html`${this.moreButtons()}<button @click=${this.#add}>${icon(Plus)}${this.words().add}</button>`}
      </div>
      ${errorList(say, this.errors)}
      <div class="scroller">
        <div role="grid" aria-label=${this.words().title} aria-rowcount=${rows.length + 1}
          .style=${`--columns:${widths} 48px;--row:${height}px;min-width:${least}px`}>
          <div role="row" class="head" aria-rowindex="1">
            ${columns.map((column) => this.#heading(column, all.indexOf(column)))}
            <div role="columnheader"><span class="visually-hidden">${t("Delete")}</span></div>
          </div>
          <div role="rowgroup" class="body" .style=${`height:${rows.length * height}px`}>
            ${repeat(
              indices,
              (index) => rows[index]?.id,
              (index) => this.#row(columns, index, index === selected, index === tabStop),
            )}
          </div>
        </div>
        ${rows.length > 0 ? nothing : html`<p class="empty">${total > 0 ? t("Nothing matches the search.") : t("Nothing here yet.")}</p>`}
      </div>
      ${this.#ticked.bar(this.list, all, (ids) => this.tickedActions(ids))}
    </div>`;
  }

  #showColumn(key: string) {
    this.renderRoot.querySelector<HTMLElement>(`[data-key="${key}"] button`)?.focus();
  }

  #heading({ title, number, optional }: Column<Item>, column: number) {
    const descending = this.sort?.column === column ? this.sort.descending : undefined;
    const next = () => {
      this.sort = descending ? undefined : { column, descending: descending === false };
      this.#window.reveal(0);
    };
    return html`<div role="columnheader" class=${number ? "number" : ""} data-key=${optional ?? nothing}
      aria-sort=${descending === undefined ? nothing : descending ? "descending" : "ascending"}>
      ${column === 0 && !this.store.state.readonly ? this.#ticked.allBox() : nothing}
      <button class="quiet" @click=${next}>${title}${descending === undefined ? nothing : icon(descending ? ArrowDown : ArrowUp)}</button>
    </div>`;
  }

  #row(columns: Column<Item>[], index: number, selected: boolean, tabStop: boolean) {
    const { t, format, state } = this.store;
    const item = this.#rows[index] as Item;
    const editing = selected && !state.readonly;
    const save: Save<Item> = (patch, replan = true) => this.#save(item.id, patch, replan);
    const cell = ({ value, show, edit, number }: Column<Item>, column: number) => {
      const text = show ? show(item) : value(item);
      const content =
        column === 0
          ? html`${state.readonly ? nothing : this.#ticked.box(index, tabStop)}<button class="quiet" title=${value(item) ?? ""} tabindex=${tabStop ? 0 : -1} @keydown=${(event: KeyboardEvent) => this.#key(event, index)}>${text}</button>`
          : editing && edit
            ? edit(item, save)
            : html`<span>${text}</span>`;
      return html`<div role=${column === 0 ? "rowheader" : "gridcell"} class=${number ? "number" : ""}
        @click=${() => (selected && column > 0) || this.#select(item.id, column)}>${content}</div>`;
    };
    return html`<div role="row" aria-rowindex=${index + 2} aria-selected=${selected} .style=${`top:${index * this.#window.height}px`}>
      ${columns.map(cell)}
      <div role="gridcell">
        ${editing ? iconButton(Trash2, t("Delete {name}", { name: format.name(item) }), () => this.#delete(index)) : nothing}
      </div>
    </div>`;
  }

  #key(event: KeyboardEvent, index: number) {
    const next = this.#rows[this.#window.step(event.key, index, this.#rows.length) ?? -1];
    if (!next) return;
    event.preventDefault();
    this.#select(next.id, 0);
  }

  async #select(id: string, column: number) {
    this.store.reveal({ kind: KINDS[this.list], id });
    await this.updateComplete;
    const cell = this.renderRoot.querySelector("[aria-selected=true]")?.children[column];
    cell?.querySelector<HTMLElement>("input:not(.tick), select, button")?.focus();
  }

  async #save(id: string, patch: Partial<Item>, replan: boolean) {
    const errors = await changeItem(this.store, this.list, id, patch, {
      replan,
      quiet: true,
    });
    // By now the user may be in another row, which would hide what was wrong with this one.
    if (this.#selectedId === id || errors.length === 0) this.errors = errors;
    else this.store.report(new AggregateError(errors));
    if (patch.id && errors.length === 0 && !this.#selectedId) this.#select(patch.id, 0);
  }

  async #add() {
    const before = this.#selectedId;
    await this.add();
    const id = this.#selectedId;
    if (id === undefined || id === before) return;
    this.query = "";
    this.#select(id, 1);
  }

  async #delete(index: number) {
    const [item, neighbour] = [this.#rows[index] as Item, this.#rows[index + 1] ?? this.#rows[index - 1]];
    const errors = await removeItem(this.store, this.list, item.id);
    if (errors.length === 0 && neighbour) this.#select(neighbour.id, 0);
  }
}

/** Empty cells come last in both directions. */
function sorted<Item>(items: Item[], value: Column<Item>["value"], direction: number) {
  const keyed = items.map((item) => ({ item, key: value(item) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return (
      direction * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(`${a}`, `${b}`))
    );
  });
  return keyed.map(({ item }) => item);
}
