/** The dialogs that list a machine's breaks and its outages. */

import { html, nothing } from "lit";
import { Plus, Trash2 } from "lucide";
import type { Machine, Outage } from "../../../js/api/types.ts";
import { patched } from "../../state/edits.ts";
import { changeItem } from "../../state/list-edits.ts";
import type { Store } from "../../state/store.ts";
import { checkbox, icon, iconButton, selectInput, spanInput, timeInput } from "../../ui/controls.ts";
import { formDialog } from "../../ui/form.ts";

const NOON = 720;

interface ListOptions<Entry> {
  key: "breaks" | "outages";
  title: string;
  entries?: Entry[];
  /** What the button adds. */
  fresh: Entry;
  add: string;
  /** Setting an entry to nothing removes it. */
  inputs: (entry: Entry, set: (entry: Entry | undefined) => void) => unknown;
}

function listDialog<Entry>(store: Store, machine: Machine, options: ListOptions<Entry>) {
  const { t } = store;
  formDialog(store, {
    title: options.title,
    draft: { entries: options.entries ?? [] },
    submitLabel: t("Apply"),
    inputs(bind, { entries }) {
      const { onChange } = bind("entries", "");
      const rows = entries.map((entry, index) => {
        const set = (next?: Entry) =>
          onChange(next ? entries.with(index, next) : entries.toSpliced(index, 1));
        const remove = t("Delete {name}", { name: index + 1 });
        return html`<fieldset class="entry" aria-label=${index + 1}>
          <div class="grid">${options.inputs(entry, set)}</div>${iconButton(Trash2, remove, () => set())}
        </fieldset>`;
      });
      const add = () => onChange([...entries, options.fresh]);
      return html`${rows}<button type="button" @click=${add}>${icon(Plus)}${options.add}</button>`;
    },
    submit: ({ entries }) =>
      changeItem(
        store,
        "machines",
        machine.id,
        { [options.key]: entries.length > 0 ? entries : undefined },
        { quiet: true },
      ),
  });
}

export function editBreaks(store: Store, machine: Machine) {
  const { t, format } = store;
  listDialog<[number, number]>(store, machine, {
    key: "breaks",
    title: t("Daily breaks of {name}", { name: format.name(machine) }),
    entries: machine.breaks,
    fresh: [NOON, NOON + 30],
    add: t("Add a break"),
    inputs: (value, onChange) => spanInput(format, { label: t("Break"), value, onChange }),
  });
}

export function editOutages(store: Store, machine: Machine) {
  const { t, format } = store;
  const units = Array.from(
    { length: machine.count ?? 1 },
    (_, index) => [index + 1, format.unit(machine, index + 1)] as const,
  );
  listDialog<Outage>(store, machine, {
    key: "outages",
    title: t("Outages of {name}", { name: format.name(machine) }),
    entries: machine.outages,
    fresh: { from: NOON, to: NOON + 60 },
    add: t("Add an outage"),
    inputs(outage, set) {
      const bind = <Key extends keyof Outage>(key: Key, label: string) => ({
        label,
        value: outage[key],
        onChange: (value: Outage[Key] | undefined) => set(patched(outage, { [key]: value })),
      });
      return [
        units.length > 1
          ? selectInput({ ...bind("unit", t("Machine")), options: [[undefined, t("All units")], ...units] })
          : nothing,
        timeInput(format, { ...bind("from", t("Out of service from")), required: true }),
        timeInput(format, bind("to", t("Back in service at (if known)"))),
        checkbox({
          ...bind("inPlace", t("It waits where it is, and then goes on")),
          onChange: (inPlace) => set(patched(outage, { inPlace: inPlace || undefined })),
        }),
      ];
    },
  });
}
