import { Printer, QrCode } from "lucide";
import type { Action, Feature } from "../../state/features.ts";

const sheets: Omit<Action, "place" | "label"> = {
  order: 10,
  icon: Printer,
  when: ({ state }) => Boolean(state.plan?.routes.length),
  run: async (store, target) => (await import("./sheets.ts")).open(store, target),
};

export default {
  actions: [
    { ...sheets, place: "share", label: (t) => t("Job sheets") },
    { ...sheets, place: "route", label: (t) => t("Job sheet") },
    {
      place: "share",
      order: 11,
      icon: QrCode,
      label: (t) => t("Order form for farmers"),
      when: ({ state }) => state.siteUrl !== undefined,
      run: async (store) => (await import("./form.ts")).open(store),
    },
  ],
} satisfies Feature;
