import { Coins, Fuel, ListPlus, Tractor, Warehouse, Wheat } from "lucide";
import type { Feature } from "../../state/features.ts";

export default {
  panels: [
    {
      id: "fields",
      place: "bottom",
      order: 30,
      icon: Wheat,
      title: (t) => t("Fields"),
      load: () => import("./fields.ts"),
    },
    {
      id: "machines",
      place: "bottom",
      order: 31,
      icon: Tractor,
      title: (t) => t("Machines"),
      load: () => import("./machines.ts"),
    },
    {
      id: "centers",
      place: "bottom",
      order: 32,
      icon: Warehouse,
      title: (t) => t("Centers"),
      load: () => import("./centers.ts"),
    },
    {
      id: "stations",
      place: "bottom",
      order: 32.5,
      icon: Fuel,
      title: (t) => t("Stations"),
      when: ({ state: { problem } }) =>
        Boolean(problem.stations?.length) || problem.machines.some(({ tank }) => tank !== undefined),
      load: () => import("./stations.ts"),
    },
    {
      id: "costs",
      place: "side",
      order: 33,
      icon: Coins,
      title: (t) => t("Costs"),
      load: () => import("./costs.ts"),
    },
  ],
  actions: [
    {
      place: "field",
      order: 15,
      icon: ListPlus,
      edits: true,
      label: (t) => t("Then…"),
      run: async (store, target) =>
        target?.kind === "field" && (await import("./then.ts")).askThen(store, [target.id]),
    },
  ],
} satisfies Feature;
