/** One table's first rows and its faulty ones, under what each column was read as. */

import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type {
  ColumnKey,
  ColumnPreview,
  Finding,
  RowPreview,
  TableKind,
  TablePreview,
} from "../../../js/api/files/index.ts";
import type { Store } from "../../state/store.ts";
import { selectInput, textInput } from "../../ui/controls.ts";
import type { ImportView } from "./import.ts";
import { rowsSection } from "./rows.ts";
import { settingsSection } from "./settings.ts";

/** What can be filled in for all rows, each with an example. */
const FILLS: Partial<Record<TableKind, Record<string, string>>> = {
  fields: {
    area: "2 ha",
    earliest: "6:00",
    latest: "18:00",
    workRate: "3 ha/h",
    duration: "30 min",
    operation: "",
  },
  machines: { center: "C1", speed: "30 km/h", workRate: "3 ha/h", shiftStart: "5:00", shiftEnd: "22:00" },
};

const nameOf = ({ state }: Store, { names }: ColumnKey) => names[state.language === "zh" ? 1 : 0];

function unitName(store: Store, unit: string): string {
  const { t } = store;
  const names: Record<string, string> = {
    ha: t("ha"),
    mu: t("mu"),
    acre: t("acres"),
    m2: "m²",
    km2: "km²",
    "per ha": t("per ha"),
    "per mu": t("per mu"),
    "per acre": t("per acre"),
    min: t("minutes"),
    h: t("hours"),
    s: t("seconds"),
    d: t("days"),
    hhmm: t("630 or 6.30 for 6:30"),
    "lon,lat": t("longitude first"),
    "lat,lon": t("latitude first"),
  };
  return (
    names[unit] ?? (unit.endsWith("/h") && unit !== "km/h" ? `${unitName(store, unit.slice(0, -2))}/h` : unit)
  );
}

export function tableSection(view: ImportView, table: TablePreview) {
  const { t } = view.store;
  const { name, kind, columns } = table;
  if (kind === "settings" || kind === "distances") return nothing;
  const heading = html`<div class="row heading">
    <h3>${name}</h3>
    <span class="spacer muted">${t("{count} row|{count} rows", { count: table.rows })}</span>
    ${selectInput<TableKind>({
      label: t("What {table} holds", { table: name }),
      hideLabel: true,
      value: kind,
      options: [
        ["fields", t("Fields")],
        ["centers", t("Centers")],
        ["machines", t("Machines")],
        ["stations", t("Stations")],
        ["skip", t("Not imported")],
      ],
      onChange: (kind) => view.choose(name, { kind, columns: {}, units: {}, keep: {} }),
    })}
  </div>`;
  if (kind === "skip") return html`<section>${heading}</section>`;
  const { errors = [], notes = [] } = view.result ?? {};
  const faults = [...errors, ...notes.filter(({ code }) => code === "bad-row")].filter(
    (fault) => fault.table === name,
  );
  return html`<section>
    ${heading}
    <div class="sheet" tabindex="0" role="group" aria-label=${name}>
      <table>
        <thead>
          <tr><th scope="col" rowspan="2"><span class="visually-hidden">${t("Row")}</span></th>${columns.map((column) => html`<th scope="col">${column.header}</th>`)}</tr>
          <tr>${columns.map((column, index) => html`<td>${columnChoices(view, table, column, index)}</td>`)}</tr>
        </thead>
        <tbody>
          ${repeat(
            table.shown,
            ({ number }) => number,
            (row) => shownRow(view, table, row, faults),
          )}
        </tbody>
      </table>
    </div>
    ${rowsSection(view, table)}
    ${fillSection(view, table)}
    ${settingsSection(view, table)}
  </section>`;
}

/** Each cell can be corrected where it stands. */
function shownRow(
  view: ImportView,
  { name, columns }: TablePreview,
  { number, cells }: RowPreview,
  faults: Finding[],
) {
  const { t } = view.store;
  const own = faults.filter(({ row }) => row === number);
  const cell = ({ key, header, letter }: ColumnPreview, index: number) => {
    const [text, isWhole] = cells[index] ?? ["", false];
    const place = letter + number;
    const mend = ({ target }: Event) => {
      const typed = (target as HTMLElement).textContent ?? "";
      const isNew = typed !== (view.choices(name).cells?.[place] ?? text);
      if (isNew) view.choose(name, { cells: { ...view.choices(name).cells, [place]: typed } });
    };
    // Unlike an input, it is as wide as its text, and the browser's search finds that.
    const editable = html`<span role="textbox" contenteditable="plaintext-only" spellcheck="false" .textContent=${text}
      aria-label=${t("{header}, row {row}", { header, row: number })} aria-invalid=${own.some(({ column }) => column === header)}
      class=${view.choices(name).cells?.[place] === undefined ? "" : "mended"} @blur=${mend}
      @keydown=${(event: KeyboardEvent) => onEnter(event, mend)}></span>`;
    return html`<td class=${key ? "" : "muted"}>${isWhole ? editable : html`<span>${text}</span>`}</td>`;
  };
  return html`<tr><th scope="row">${number}</th>${columns.map(cell)}</tr>`;
}

function onEnter(event: KeyboardEvent, run: (event: Event) => void) {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  run(event);
}

function columnChoices(view: ImportView, table: TablePreview, column: ColumnPreview, index: number) {
  const { store } = view;
  const { t } = store;
  const { columns, units } = view.choices(table.name);
  const { key, header } = column;
  const assign = (chosen?: string) => {
    const others = Object.entries(columns ?? {}).filter(([, place]) => place !== `#${index + 1}`);
    const changed = [...(key ? [[key, "none"]] : []), ...(chosen ? [[chosen, `#${index + 1}`]] : [])];
    return view.choose(table.name, { columns: Object.fromEntries([...others, ...changed]) });
  };
  const meaning = selectInput({
    label: t("Read “{header}” as", { header }),
    hideLabel: true,
    value: key,
    options: [
      [undefined, t("Not read")],
      ...table.keys.map((each) => [each.key, nameOf(store, each)] as const),
    ],
    onChange: assign,
  });
  const offered = table.keys.find((each) => each.key === key)?.units ?? [];
  const needsUnit = view.result?.errors.some(
    (error) =>
      ["unit", "axis-order"].includes(error.code) && error.table === table.name && error.column === header,
  );
  // Clock times need no unit.
  const hasUnit = key && offered.length > 0 && (column.unit || needsUnit);
  const unit =
    hasUnit &&
    selectInput({
      label: t("Unit of “{header}”", { header }),
      hideLabel: true,
      value: column.unit,
      options: [
        ...(column.unit ? [] : [[undefined, t("Choose a unit")] as const]),
        ...offered.map((unit) => [unit, unitName(store, unit)] as const),
      ],
      onChange: (unit) => unit && view.choose(table.name, { units: { ...units, [key]: unit } }),
    });
  return html`<div class="meaning ${key ? "read" : ""} ${needsUnit ? "wanted" : ""}">${meaning}${unit || nothing}</div>`;
}

function fillSection(view: ImportView, table: TablePreview) {
  const { store } = view;
  const { fill = {} } = view.choices(table.name);
  const isFull = (...keys: string[]) =>
    table.columns.some(({ key = "", gaps }) => keys.includes(key) && !gaps);
  const covered: Record<string, string> = {
    area: "boundary",
    earliest: "window",
    latest: "window",
    workRate: "duration",
    shiftStart: "shift",
    shiftEnd: "shift",
  };
  const isWanted = view.result?.errors.some(({ code }) => code.startsWith("missing"));
  const inputs = Object.entries(FILLS[table.kind] ?? {}).flatMap(([key, example]) => {
    const role = table.keys.find((each) => each.key === key);
    if (!role || (isFull(key, covered[key] ?? key) && !isWanted && !fill[key]) || (isFull(key) && !fill[key]))
      return [];
    // The readers take a bare number for hectares, whatever the list's own unit.
    const own = example.replace("ha", view.areaUnit);
    const withUnit = (value: string) =>
      own !== example && /^[\d.,]+$/.test(value) ? own.replace(/^\d+/, value) : value;
    const onChange = (value = "") =>
      view.choose(table.name, { fill: { ...view.choices(table.name).fill, [key]: withUnit(value) } });
    return [
      textInput({
        label: nameOf(store, role),
        value: fill[key],
        placeholder: example && store.t("e.g. {example}", { example: own }),
        onChange,
      }),
    ];
  });
  if (inputs.length === 0) return nothing;
  return html`<details ?open=${isWanted || Object.keys(fill).length > 0}>
    <summary>${store.t("Fill in what is missing")}</summary>
    <div class="grid">${inputs}</div>
  </details>`;
}
