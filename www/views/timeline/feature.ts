import { ChartGantt } from "lucide";
import type { Feature } from "../../state/features.ts";

export default {
  panels: [
    {
      id: "timeline",
      place: "bottom",
      order: 20,
      icon: ChartGantt,
      title: (t) => t("Timeline"),
      load: () => import("./timeline.ts"),
    },
  ],
} satisfies Feature;
