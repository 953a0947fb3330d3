/** What a feature may add to a planner. The store is handed its features, and imports none. */

import type { IconNode } from "lucide";
import type { Problem } from "../../js/api/types.ts";
import type { Translate } from "../i18n/locale.ts";
import type { Target } from "./state.ts";
import type { Store } from "./store.ts";

export interface Panel {
  /** Hosts name it in the `panels` attribute. */
  id: string;
  place: "side" | "bottom";
  order: number;
  icon: IconNode;
  title: (t: Translate) => string;
  /** For its button, where the title is too long. */
  tab?: (t: Translate) => string;
  when?: (store: Store) => boolean;
  load: () => Promise<{ default: new () => HTMLElement }>;
}

export type Menu = "open" | "save" | "share" | "more";

export interface Action {
  place:
    | Menu
    | "map"
    // In the plan's panel: under its cost, beside its algorithm, and after the warning that work may be erased.
    | "plan"
    | "method"
    | "reminder"
    | "scenarios"
    // The details of a selected thing.
    | "field"
    | "stop"
    | "unserved"
    | "declined"
    | "route"
    | "center"
    | "station";
  order?: number;
  icon?: IconNode;
  /** It changes the problem or the plan, so a read-only planner hides it. */
  edits?: boolean;
  label: (t: Translate, store: Store, target?: Target) => string;
  when?: (store: Store, target?: Target) => boolean;
  run: (store: Store, target?: Target) => unknown;
}

export interface Feature {
  panels?: Panel[];
  actions?: Action[];
  /** Runs when the element joins a document; what it returns runs when the element leaves. */
  start?: (store: Store) => (() => void) | undefined;
  /** The view that stands in the plan's place until there is a field. */
  firstSteps?: Panel["load"];
  /** Takes the files that are neither a problem nor a plan. */
  openFiles?: (store: Store, files: File[]) => unknown;
  /** Takes pasted text that is neither a problem nor a plan. */
  openText?: (store: Store, text: string) => unknown;
  /** Takes an OpenStreetMap file for the open problem. */
  openRoads?: (store: Store, file: File, isMadeUp?: true) => Promise<unknown>;
  /** Takes a backup of scenarios. */
  openBackup?: (store: Store, file: File) => Promise<unknown>;
  /** Resolves when the state's `legs` know all that they will of the plan. */
  traceRoutes?: (store: Store) => Promise<unknown>;
  /** Completes every edit before it is validated. */
  amend?: (store: Store, before: Problem, after: Problem) => Problem | Promise<Problem>;
}

const byOrder = (a: { order?: number }, b: { order?: number }) => (a.order ?? 50) - (b.order ?? 50);

/** The panels that the host and the state allow. */
export function offeredPanels(store: Store) {
  return store.features
    .flatMap((feature) => feature.panels ?? [])
    .sort(byOrder)
    .filter(({ id, when }) => (store.state.offeredPanels?.includes(id) ?? true) && (when?.(store) ?? true));
}

/** The actions on offer in some places, ready to show. */
export function actionsAt(store: Store, places: Action["place"][], target?: Target) {
  return store.features
    .flatMap((feature) => feature.actions ?? [])
    .sort(byOrder)
    .filter(({ place, edits }) => places.includes(place) && !(edits && store.state.readonly))
    .filter(({ when }) => when?.(store, target) ?? true)
    .map(({ icon, label, run }) => ({
      icon,
      label: label(store.t, store, target),
      run: async () => {
        try {
          await run(store, target);
        } catch (error) {
          store.report(error);
        }
      },
    }));
}
