import { html } from "lit";
import type { Algorithm } from "../../../js/api/types.ts";
import { inputErrors } from "../../state/screen.ts";
import { emptyProblem } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { checkbox, numberInput, selectInput } from "../../ui/controls.ts";
import { formDialog } from "../../ui/form.ts";

export function settingsDialog(store: Store) {
  const { t, state } = store;
  const automatic = { placeholder: t("Automatic") };
  const whole = { ...automatic, min: 1, step: 1 };
  const algorithms: [Algorithm | undefined, string][] = [
    [undefined, "hpso-plus"],
    ...(["hpso", "pso", "ga", "gpso", "pso-ga"] as const).map((name): [Algorithm, string] => [name, name]),
  ];
  formDialog(store, {
    title: t("Solver settings"),
    draft: { ...state.settings, fresh: true },
    inputs: (bind) => html`<div class="grid">
        ${numberInput({ ...bind("seconds", t("Search time (s)")), ...automatic, min: 0.01 })}
        ${selectInput({
          ...bind("regions", t("Region borders")),
          options: [
            [undefined, t("Automatic")],
            ["open", t("May be crossed")],
            ["strict", t("Strict")],
          ],
        })}
        ${selectInput({ ...bind("algorithm", t("Algorithm")), options: algorithms })}
        ${numberInput({ ...bind("seed", t("Seed")), ...whole, min: 0, placeholder: t("Random") })}
      </div>
      <details>
        <summary>${t("Swarm")}</summary>
        <div class="grid">
          ${numberInput({ ...bind("swarmMax", t("Size at the start")), ...whole })}
          ${numberInput({ ...bind("swarmMin", t("Size at the end")), ...whole })}
          ${numberInput({ ...bind("iterations", t("Iterations, instead of a time")), ...whole, placeholder: "" })}
          ${(["w", "c1", "c2"] as const).map((key) => numberInput({ ...bind(key, key), ...automatic, min: 0 }))}
        </div>
      </details>
      ${checkbox(bind("fresh", t("Start afresh, not from the current plan")))}`,
    submitLabel: t("Apply and run"),
    async submit({ fresh, ...chosen }) {
      const settings = chosen.iterations === undefined ? chosen : { ...chosen, seconds: undefined };
      try {
        // The solver checks its options, and has nothing to do on an empty problem.
        await (await store.planner()).solve(emptyProblem, { ...settings, seconds: undefined, iterations: 1 });
      } catch (error) {
        const errors = inputErrors(error);
        if (errors) return errors;
      }
      store.set({ settings });
      return store.solve({ fresh });
    },
  });
}
