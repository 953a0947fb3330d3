/** The convergence of each algorithm, and the schedules of one. */

import { html } from "lit";
import { type Budget, marksOf, type Tally } from "../../../js/api/tally.ts";
import type { Algorithm, Figures } from "../../../js/api/types.ts";
import "../../ui/plot.ts";
import type { Store } from "../../state/store.ts";

const COLOURS: Record<Algorithm, string> = {
  pso: "light-dark(#0072b2, #56b4e9)",
  ga: "light-dark(#b88600, #f0d442)",
  hpso: "light-dark(#cf3f1c, #ff8a65)",
  gpso: "light-dark(#6b7280, #aab2bf)",
  "pso-ga": "light-dark(#a8449a, #e09ad6)",
  "hpso-plus": "light-dark(#12805c, #4fd1a1)",
};

/** A close-up leaves out this share of the budget, in which costs fall too far to show how they end. */
const EARLY_SHARE = 0.25;

/** How an algorithm is named and drawn. The regions are told where they are not its usual ones. */
export function lineOf({ t }: Store, { algorithm, regions }: Tally) {
  const isUsual = (algorithm === "hpso-plus") === (regions === "open");
  const unusual =
    regions === "open" ? t("{algorithm}, open", { algorithm }) : t("{algorithm}, strict", { algorithm });
  return {
    label: isUsual ? algorithm : unusual,
    stroke: COLOURS[algorithm],
    dash: isUsual ? undefined : [6, 4],
  };
}

export const budgetName = ({ t }: Store, budget: Budget) =>
  budget.of === "seconds" ? t("Seconds") : t("Iteration");

export function convergencePlot(store: Store, tallies: Tally[], budget: Budget, isCloseUp: boolean) {
  const marks = marksOf(budget);
  const first = isCloseUp ? Math.floor(marks.length * EARLY_SHARE) : 0;
  return html`<fieldroute-plot class="convergence" .store=${store}
    .label=${store.t("Best cost so far, mean of the runs")} .xLabel=${budgetName(store, budget)}
    .series=${tallies.map((tally) => lineOf(store, tally))}
    .data=${[marks, ...tallies.map((tally) => tally.curve())].map((column) => column.slice(first))}></fieldroute-plot>`;
}

export function schedulePlots(store: Store, reported: Figures[]) {
  const { t } = store;
  // Under a time budget, several marks may fall in one iteration.
  const figures = reported.filter((each, index) => each !== reported[index - 1]);
  const plot = (label: string, lines: [keyof Figures, string, string][]) =>
    html`<fieldroute-plot class="schedule" .store=${store} .label=${label} .xLabel=${t("Iteration")}
      .series=${lines.map(([, label, stroke]) => ({ label, stroke }))}
      .data=${["iteration" as const, ...lines.map(([key]) => key)].map((key) => figures.map((each) => each[key]))}></fieldroute-plot>`;
  const hasWeights = figures.some(({ w, c1, c2 }) => w + c1 + c2 > 0);
  return html`${
    hasWeights
      ? plot(t("Weights"), [
          ["w", "w", COLOURS.gpso],
          ["c1", "c1", COLOURS.pso],
          ["c2", "c2", COLOURS.hpso],
        ])
      : html`<p class="muted">${t("This search has no weights.")}</p>`
  }${plot(t("Swarm size"), [["swarmSize", t("Swarm size"), "var(--accent)"]])}`;
}
