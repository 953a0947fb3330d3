/** The kinds of column that the tables share. */

import { html } from "lit";
import type { Center, Field } from "../../../js/api/types.ts";
import { holdsArea } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import {
  areaInput,
  checkbox,
  numberInput,
  pricePerAreaInput,
  selectInput,
  spanInput,
  textInput,
  timeInput,
} from "../../ui/controls.ts";
import { delayed } from "./delayed-input.ts";

/** `replan` is false for a change that no route depends on. */
export type Save<Item> = (patch: Partial<Item>, replan?: boolean) => unknown;

export interface Column<Item> {
  title: string;
  /** The least width in pixels. */
  width: number;
  /** It is set flush right, and left out of searches. */
  number?: boolean;
  /** The key of the problem that it shows, if it stays out of sight until an item has a value or the user adds it. */
  optional?: string;
  /** An optional column is shown without a value, since it belongs with a key that is in use. */
  isWanted?: boolean;
  /** What it is sorted and searched by. */
  value: (item: Item) => string | number | undefined;
  /** Default: the value. */
  show?: (item: Item) => unknown;
  edit?: (item: Item, save: Save<Item>) => unknown;
  /** Set if many rows can get one value. */
  forMany?: {
    /** The patch that gives `item` the value of `model`. */
    copy: (model: Item, item: Item) => Partial<Item>;
    /** Default: the column's own. */
    edit?: (model: Item, save: Save<Item>) => unknown;
    replan?: boolean;
  };
}

type KeyOf<Item, Value> = {
  [Key in keyof Item]-?: Item[Key] extends Value | undefined ? Key : never;
}[keyof Item];

/** `Inner` are the keys of something within an item. */
export function optionalColumns<Item, Inner extends string = never>(
  columns: { [Key in keyof Item | Inner]?: Column<Item> },
): Column<Item>[] {
  return Object.entries(columns).map(([optional, column]) => ({ ...(column as Column<Item>), optional }));
}

/** A text after a dot in the colour that the map uses. */
export function withColour(colour: string, text: unknown) {
  return html`<i class="dot" .style=${`background:${colour}`}></i>${text}`;
}

export function columnKinds<Item extends { id: string; name?: string }>({ t, format, state }: Store) {
  /** Where a column's value is in an item, and how to put another there. */
  interface Access<Value> {
    get: (item: Item) => Value | undefined;
    set: (value: Value | undefined, item: Item) => Partial<Item>;
  }
  const access = <Value>(key: KeyOf<Item, Value> | Access<Value>): Access<Value> =>
    typeof key === "object"
      ? key
      : {
          get: (item) => item[key] as Value | undefined,
          set: (value) => ({ [key]: value }) as Partial<Item>,
        };
  const input = <Value>(
    label: string,
    { get, set }: Access<Value>,
    item: Item,
    save: Save<Item>,
    replan = true,
  ) => ({
    label,
    hideLabel: true,
    value: get(item),
    onChange: (value: Value | undefined) => save(set(value, item), replan),
  });
  const forMany = <Value>({ get, set }: Access<Value>, replan = true) => ({
    copy: (model: Item, item: Item) => set(get(model), item),
    replan,
  });

  function text(
    title: string,
    key: KeyOf<Item, string> | Access<string>,
    width = 130,
    replan = false,
  ): Column<Item> {
    const at = access<string>(key);
    return {
      title,
      width,
      value: at.get,
      edit: (item, save) => textInput(input(title, at, item, save, replan)),
      forMany: forMany(at, replan),
    };
  }

  function numeric(
    title: string,
    key: KeyOf<Item, number> | Access<number>,
    show: (value: number) => string,
    control = numberInput,
    width = 96,
  ): Column<Item> {
    const at = access<number>(key);
    return {
      title,
      width,
      number: true,
      value: at.get,
      show: (item) => {
        const value = at.get(item);
        return value === undefined ? "" : show(value);
      },
      edit: (item, save) => control(input(title, at, item, save)),
      forMany: forMany(at),
    };
  }

  const number = (title: string, key: KeyOf<Item, number> | Access<number>, digits = 2) =>
    numeric(title, key, (value) => format.number(value, digits));

  const ownToEach = (column: Column<Item>) => ({ ...column, forMany: undefined });

  const time = (
    title: string,
    key: KeyOf<Item, number> | Access<number>,
    days = format.days,
    show = format.time,
    isDeadline = false,
  ) =>
    numeric(
      title,
      key,
      show,
      (options) => delayed(options, (each) => timeInput(format, { ...each, days, isDeadline })),
      days > 1 ? 264 : 130,
    );

  function coordinate(axis: 0 | 1) {
    const globe = state.problem.coordinates === "wgs84";
    const titles = globe ? [t("Longitude"), t("Latitude")] : [t("x (km)"), t("y (km)")];
    const location = (item: Item) => (item as Item & (Field | Center)).location;
    const at: Access<number> = {
      get: (item) => location(item)[axis],
      set: (value, item) => ({ location: location(item).with(axis, value ?? Number.NaN) }) as object,
    };
    return ownToEach(number(titles[axis] ?? "", at, globe ? 5 : 2));
  }

  return {
    text,
    numeric,
    number,
    /** A tank's unit has no name, unless no field has a load: then it is the hectare, whatever areas are shown in. */
    inTankUnit(title: string) {
      const { problem } = state;
      const isByArea = problem.machines.some(({ tank }) => tank !== undefined) && holdsArea(problem);
      return isByArea ? t("{title} (ha)", { title }) : title;
    },
    /** The first column, which also selects the row. */
    handle(title: string, items: Item[], name: (item: Item) => string = format.name): Column<Item> {
      const longest = items.reduce((most, item) => Math.max(most, name(item).length), 0);
      return {
        title,
        width: Math.min(160, Math.max(96, 44 + 9 * longest)) + (state.readonly ? 0 : 24),
        value: name,
      };
    },
    name: () => ownToEach(text(t("Name"), "name" as KeyOf<Item, string>, 130)),
    id: () =>
      ownToEach(
        text(t("Id"), { get: (item) => item.id, set: (id = "") => ({ id }) as Partial<Item> }, 104, true),
      ),
    location: () => [coordinate(0), coordinate(1)],
    money: (title: string, key: KeyOf<Item, number>) => numeric(title, key, format.money),
    pricePerArea: (title: string, key: KeyOf<Item, number>) =>
      numeric(
        title,
        key,
        (perHa) => format.money(perHa / format.toArea(1)),
        (options) => pricePerAreaInput(format, options),
        120,
      ),
    span(title: string, key: KeyOf<Item, [number, number]>): Column<Item> {
      const at = access<[number, number]>(key);
      const value = (item: Item) => {
        const span = at.get(item);
        return span && format.span(span);
      };
      const edit = (item: Item, save: Save<Item>) =>
        delayed(input(title, at, item, save), (options) => spanInput(format, options));
      return { title, width: 240, number: true, value, edit, forMany: forMany(at) };
    },
    flag(title: string, key: KeyOf<Item, boolean>): Column<Item> {
      const at = access<boolean>(key);
      return {
        title,
        width: 90,
        forMany: forMany(at),
        value: (item) => (at.get(item) ? t("Yes") : undefined),
        edit: (item, save) =>
          checkbox({
            ...input(title, at, item, save),
            onChange: (on) => save(at.set(on || undefined, item)),
          }),
      };
    },
    /** A list, which is edited in a dialog. */
    list(
      title: string,
      texts: (item: Item) => string[] | undefined,
      open: (item: Item) => unknown,
    ): Column<Item> {
      const value = (item: Item) => texts(item)?.join(", ") || undefined;
      const edit = (item: Item) =>
        html`<button class="list" aria-label=${t("Edit: {title}", { title })} title=${value(item) ?? ""} @click=${() => open(item)}>${value(item) ?? t("Add…")}</button>`;
      return { title, width: 190, value, edit };
    },
    area: (
      title: string,
      key: KeyOf<Item, number>,
      heading = `${title} (${format.areaUnit})`,
    ): Column<Item> => ({
      ...numeric(
        title,
        key,
        (hectares) => format.number(format.toArea(hectares), 2),
        (options) => areaInput(format, options),
      ),
      title: heading,
    }),
    duration: (title: string, key: KeyOf<Item, number>) =>
      numeric(title, key, format.duration, (options) => {
        const control = numberInput({ ...options, label: t("{label}, in minutes", { label: title }) });
        return html`${control}<small class="muted">${t("min")}</small>`;
      }),
    time,
    deadline: (title: string, key: KeyOf<Item, number>) =>
      time(title, key, format.days, format.deadline, true),
    choice(
      title: string,
      key: KeyOf<Item, string>,
      things: Map<string, { id: string; name?: string }>,
      none?: string,
    ): Column<Item> {
      const at = access<string>(key);
      const options = () => [...things.values()].map((thing) => [thing.id, format.name(thing)] as const);
      return {
        title,
        width: 140,
        forMany: forMany(at),
        value: (item) => {
          const thing = things.get(at.get(item) ?? "");
          return thing && format.name(thing);
        },
        edit: (item, save) =>
          selectInput({
            ...input(title, at, item, save),
            options: none ? [[undefined, none], ...options()] : options(),
          }),
      };
    },
  };
}
