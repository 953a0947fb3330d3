// The commands' way to the roads of an OpenStreetMap file.
import { InvalidInputError } from "../api/errors.ts";
import { createRouter, type Router, readRoads } from "../api/roads/index.ts";
import {
  type Arguments,
  type Command,
  checkFile,
  type Flags,
  readBytes,
  readText,
  showProgress,
  UsageError,
} from "./command.ts";

export const osmFlags: Flags = {
  osm: ["FILE", "OpenStreetMap data of the region: .osm.pbf, .osm or .osm.gz"],
  width: ["METERS", "With --osm: of the widest machine"],
  height: ["METERS", "With --osm: of the highest machine"],
  weight: ["TONNES", "With --osm: of the heaviest machine"],
};

const FLAG_OF: Record<string, string> = { widthM: "--width", heightM: "--height", weightT: "--weight" };

const percent = (doing: string) => (share: number) => showProgress(`${doing}: ${Math.round(100 * share)}%`);

/** Reads the file of `--osm` around the problem, and starts a router on it for one task. */
export async function withRouter<Result>(
  args: Arguments,
  problem: string,
  task: (router: Router) => Promise<Result>,
) {
  const path = args.text("osm");
  if (path === undefined) throw new UsageError("Say where the roads are: --osm FILE.");
  const size = {
    widthM: args.number("width"),
    heightM: args.number("height"),
    weightT: args.number("weight"),
  };
  if (path !== "-") await checkFile(path);
  let router: Router | undefined;
  try {
    const file = path === "-" ? await readBytes(path) : path;
    router = createRouter(await readRoads(file, problem, { onProgress: percent("Reading") }), { size });
    return await task(router);
  } catch (error) {
    if (!(error instanceof InvalidInputError)) throw error;
    const placeOf = (own: string, code: string) =>
      FLAG_OF[own] ?? (own || code === "syntax" || code === "type" ? own : path);
    throw new InvalidInputError(
      error.errors.map((each) => ({ ...each, path: placeOf(each.path, each.code) })),
    );
  } finally {
    router?.dispose();
  }
}

const roads: Command = {
  usage: ["PROBLEM.json --osm FILE [FLAGS]"],
  flags: osmFlags,
  async run(args) {
    const text = await readText(args.expect("PROBLEM.json")[0]);
    const { problem, warnings } = await withRouter(args, text, (router) =>
      router.measure(text, { onProgress: percent("Measuring") }),
    );
    showProgress("");
    for (const { kind, id, message } of warnings) process.stderr.write(`${kind} ${id}: ${message}\n`);
    return problem;
  },
};

export const commands = { roads };
