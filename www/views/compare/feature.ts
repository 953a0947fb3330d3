import { ChartLine } from "lucide";
import type { Feature } from "../../state/features.ts";

export default {
  panels: [
    {
      id: "compare",
      place: "bottom",
      order: 50,
      icon: ChartLine,
      title: (t) => t("Compare"),
      load: () => import("./compare.ts"),
    },
  ],
} satisfies Feature;
