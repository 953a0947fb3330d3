/** Lags are typed in hours, and kept in minutes. */

import type { Translate } from "../../i18n/locale.ts";
import { type InputOptions, numberInput } from "../../ui/controls.ts";

export const lagLabels = (t: Translate) => ({ minLagMin: t("Least lag (h)"), maxLagMin: t("Most lag (h)") });

export function lagInput({ value, onChange, ...options }: InputOptions<number>) {
  return numberInput({
    ...options,
    min: 0,
    value: value === undefined ? undefined : Number((value / 60).toFixed(3)),
    onChange: (hours) => onChange(hours === undefined ? undefined : Math.round(hours * 60)),
  });
}
