// The project's benchmark, on the built package. Run it with nothing else running.
//   npm run bench -- [PART...] [FOLDER...] [--seconds S] [--seeds N] [--no-generated]

import { statSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import {
  folderCases,
  generatedCases,
  printCurve,
  printQuality,
  printSwarm,
  printWorkers,
  type Settings,
} from "./quality.ts";
import { printScale, printSpeed } from "./scale.ts";
import { printStudy } from "./study.ts";

const parts: Record<string, (settings: Settings) => Promise<unknown>> = {
  quality: printQuality,
  scale: printScale,
  budgets: async () => (await import("./budgets.ts")).printBudgets(),
  roads: async () => (await import("./roads.ts")).printRoads(),
  study: printStudy,
  curve: printCurve,
  swarm: printSwarm,
  workers: printWorkers,
  speed: printSpeed,
};
const DEFAULT_PARTS = ["quality", "scale", "study", "budgets"];

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: "string", default: "1" },
    seeds: { type: "string", default: "3" },
    "no-generated": { type: "boolean" },
  },
});
const named = positionals.filter((word) => word in parts);
const folders = positionals
  .filter((word) => !(word in parts))
  .map((word) => resolve(process.env.INIT_CWD ?? ".", word));
for (const folder of folders) {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    refuse(`${folder} is no folder. Name one, or a part: ${Object.keys(parts).join(", ")}.`);
}
const settings: Settings = {
  cases: [...(values["no-generated"] ? [] : generatedCases()), ...folders.flatMap(folderCases)],
  seconds: Number(values.seconds),
  seeds: Number(values.seeds),
};
if (!(settings.seconds > 0 && settings.seeds >= 1)) refuse("--seconds and --seeds take numbers above 0.");

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of named.length > 0 ? named : DEFAULT_PARTS) await parts[name]?.(settings);
