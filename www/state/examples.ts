/** Problems to try the planner on, made by the generator. */

import type { GenerateOptions, Problem } from "../../js/api/types.ts";
import type { Translate } from "../i18n/locale.ts";
import type { Location } from "./state.ts";
import type { Store } from "./store.ts";

export interface Example {
  name: (t: Translate) => string;
  options: GenerateOptions;
  adapt?: (problem: Problem) => Problem;
  /** Gives an OpenStreetMap file for it. */
  roads?: (problem: Problem) => Promise<string>;
}

/** Lays a planar problem on the wheat land of eastern Henan. */
function onTheGlobe(problem: Problem, shrink = 1): Problem {
  const place = <Item extends { location: Location }>(item: Item): Item => ({
    ...item,
    location: [
      Number((114.3 + item.location[0] / 185 / shrink).toFixed(5)),
      Number((33.7 + item.location[1] / 222 / shrink).toFixed(5)),
    ],
  });
  const [centers, fields] = [problem.centers.map(place), problem.fields.map(place)];
  return { ...problem, coordinates: "wgs84", detourFactor: 1.3, centers, fields };
}

async function roadsAround({ centers, fields }: Problem) {
  const { madeUpRoads, toOsm } = await import("./example-roads.ts");
  const corner = (pick: typeof Math.min, margin: number) =>
    [0, 1].map(
      (axis) => pick(...[...centers, ...fields].map(({ location }) => location[axis] ?? 0)) + margin,
    ) as Location;
  return toOsm(madeUpRoads(corner(Math.min, -0.006), corner(Math.max, 0.006), 22));
}

const cooperative: Example = {
  name: (t) => t("Cooperative"),
  options: { family: "farm", centers: 10, fields: 120, seed: 1 },
};

export const examples: Example[] = [
  cooperative,
  { name: (t) => t("Small contractor"), options: { family: "farm", centers: 1, fields: 24, seed: 2 } },
  {
    name: (t) => t("On the real map"),
    options: { family: "farm", centers: 4, fields: 60, seed: 3 },
    adapt: onTheGlobe,
  },
  {
    name: (t) => t("Roads and tracks"),
    options: { family: "farm", centers: 2, fields: 40, seed: 9 },
    adapt: (problem) => ({ ...onTheGlobe(problem, 3), detourFactor: undefined }),
    roads: roadsAround,
  },
  { name: (t) => t("Tight windows"), options: { family: "tight", centers: 5, fields: 60, seed: 4 } },
  {
    name: (t) => t("Three-day harvest"),
    options: { family: "campaign", centers: 3, fields: 150, days: 3, seed: 5 },
  },
  {
    name: (t) => t("Harvest week"),
    options: { family: "harvest", centers: 2, fields: 40, seed: 7 },
    adapt: (problem) => ({ ...problem, currency: "EUR", firstDay: "2027-07-19" }),
  },
  {
    name: (t) => t("Harvest migration"),
    options: { family: "migration", centers: 1, fields: 80, seed: 8 },
    adapt: (problem) => ({ ...problem, currency: "CNY", firstDay: "2027-05-28", areaUnit: "mu" }),
  },
  {
    name: (t) => t("Spraying day"),
    options: { family: "spraying", centers: 1, fields: 40, seed: 10 },
    adapt: (problem) => ({ ...problem, currency: "EUR" }),
  },
  {
    name: (t) => t("Hay week"),
    options: { family: "hay", centers: 1, fields: 72, seed: 11 },
    adapt: (problem) => ({ ...problem, currency: "EUR", firstDay: "2027-06-07" }),
  },
  { name: (t) => t("Whole county"), options: { family: "farm", centers: 20, fields: 1000, seed: 6 } },
];

export async function openExample(store: Store, example = cooperative) {
  try {
    const { name, options, roads, adapt = (problem) => problem } = example;
    const problem = adapt(await (await store.planner()).generate(options));
    const file = roads && new File([await roads(problem)], "example.osm");
    await store.load({ ...problem, name: name(store.t) }, { isExample: true });
    if (file) await store.features.find((feature) => feature.openRoads)?.openRoads?.(store, file, true);
  } catch (error) {
    store.reportFailure(error, () => openExample(store, example));
  }
}
