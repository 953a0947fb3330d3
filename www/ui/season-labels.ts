import type { Format } from "../i18n/format.ts";

/** The names of the keys that both a field and the whole problem have. */
export function seasonLabels({ t, areaUnit: unit }: Format) {
  return {
    hours: t("Workable hours"),
    minPieceHa: t("Smallest piece"),
    delayPerHaDay: t("Crop loss per {unit} and day", { unit }),
  };
}
