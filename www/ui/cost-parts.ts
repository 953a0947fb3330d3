import type { Cost } from "../../js/api/types.ts";
import type { Translate } from "../i18n/locale.ts";

/** The parts of a cost with their names. Those of a season are left out where they are zero. */
export function costParts(t: Translate, cost: Cost) {
  const parts = (names: Partial<Record<keyof Cost, string>>) =>
    Object.entries(names).map(([key, name]) => ({ key, name, amount: cost[key as keyof Cost] ?? 0 }));
  const daily = { driving: t("Driving"), start: t("Starts"), waiting: t("Waiting"), late: t("Lateness") };
  const seasonal = {
    hours: t("Hourly costs"),
    delay: t("Crop loss"),
    nights: t("Nights"),
    declined: t("Lost revenue"),
  };
  return [...parts(daily), ...parts(seasonal).filter(({ amount }) => amount > 0)];
}
