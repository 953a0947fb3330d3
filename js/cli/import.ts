import { describeError, InvalidInputError, PlannerError } from "../api/errors.ts";
import type { Files, Finding, ImportOptions, TableChoices } from "../api/files/index.ts";
import { withFiles } from "../api/files/with-files.ts";
import type { Problem } from "../api/types.ts";
import { type Arguments, type Command, type Flags, UsageError } from "./command.ts";
import { filesAt } from "./parts.ts";

/** Each before those that refer to it. */
const LISTS = ["centers", "stations", "machines", "fields"] as const;
type List = (typeof LISTS)[number];

const MOST_ERRORS = 50;

const readingFlags: Flags = {
  column: ["KEY=HEADER", "Read a column as KEY, by its header or letter; KEY=none reads none. Repeatable"],
  unit: ["KEY=UNIT", "The unit of a column's numbers, such as area=mu or duration=h. Repeatable"],
  fill: ["KEY=VALUE", "The value of empty or missing cells, such as operation=harvest. Repeatable"],
  cell: ["CELL=VALUE", "Read VALUE in place of a cell, such as C4=24. Repeatable"],
  where: [
    "HEADER=VALUE",
    "Read only the rows with this value in a column. Repeat it for more values or columns",
  ],
  "min-area": ["AREA", "Leave out the fields smaller than this, in ha unless a unit follows"],
  window: ["FROM-TO", "Short for --fill window=6:00-18:00"],
  "work-rate": ["RATE", "Short for --fill workRate=3, in ha/h unless a unit follows"],
  "area-unit": ["UNIT", "Short for --unit area=UNIT: ha, mu, acre or m2"],
  crs: ["CRS", "wgs84, gcj02, bd09, planar, or an EPSG code"],
  swap: ["", "Exchange the two coordinates of every point"],
  sheet: ["NAME", "Read this sheet or layer alone"],
  "header-row": ["N", "The row of the headers; 0 if there are none"],
  encoding: ["NAME", "Such as gb18030 or windows-1250"],
  separator: ["CHARACTER", "Between the cells of a text file; or tab"],
  decimal: ["MARK", "point or comma"],
  "date-order": ["ORDER", "dmy or mdy"],
  "first-day": ["DATE", "The date of day 1. Default: the earliest in the file"],
  "skip-bad-rows": ["", "Leave out the rows that have errors, and list them"],
  append: ["", "Add the rows to those that the problem has, instead of replacing them"],
};

const starterFlags: Flags = {
  starter: [
    "",
    "Add centers and a fleet that serve every field, if there are none. Each flag below implies it",
  ],
  "starter-center": ["X,Y", "Where the first center is. Default: amid the fields"],
  "starter-count": ["N", "Machines at each center. Default: enough for the work"],
  "starter-speed": ["KMH", "Default 30"],
  "starter-work-rate": ["HA_PER_H", "Default 3"],
  "starter-from": ["TIME", "When the shift starts. Default 5:00"],
  "starter-to": ["TIME", "When the shift ends. Default 22:00"],
  "starter-days": ["N", "Default: what the windows or the work need"],
};

/** The flags that put a problem together from users' files. */
export const problemFlags: Flags = {
  fields: ["FILE", "A spreadsheet or a map file of fields"],
  centers: ["FILE", "The same for centers"],
  stations: ["FILE", "The same for stations, where machines refill"],
  machines: ["FILE", "A spreadsheet of machines"],
  ...readingFlags,
  ...starterFlags,
};

/** The flag that answers each kind of finding. */
const REMEDIES: Record<string, string> = {
  "ambiguous-date": "--date-order dmy|mdy",
  "ambiguous-number": "--decimal point|comma",
  "axis-order": "--unit location=lat,lon|lon,lat",
  "column-guessed": "--column KEY=none",
  "column-doubtful": "--column after=HEADER or --column earliest=HEADER",
  "duplicate-id": "--column id=none",
  "kind-guessed": "--centers FILE or --stations FILE",
  "missing-column": "--column KEY=HEADER or --fill KEY=VALUE",
  "missing-work-rate": "--work-rate RATE",
  "projected-coordinates": "--crs EPSG:CODE",
  "swapped-coordinates": "--swap",
  "tables-joined": "--sheet NAME",
  "unknown-crs": "--crs EPSG:CODE",
  crs: "--crs CRS",
  encoding: "--encoding NAME",
  merged: "--cell CELL=VALUE",
  "rows-hidden": "--where HEADER=VALUE",
  unit: "--unit KEY=UNIT",
  year: "--first-day DATE",
};

function withRemedy(finding: Finding): Finding {
  const flag = REMEDIES[finding.code];
  return flag ? { ...finding, message: `${finding.message} [${flag}]` } : finding;
}

/** A flag's KEY=VALUE pairs. `machines.id=No` is meant for one list, and a bare key for all unless `isOwn` is false. */
function pairs(args: Arguments, flag: string, list: List | undefined, isOwn = true): Record<string, string> {
  const entries = args.all(flag).flatMap((pair) => {
    const [, owner, key, value] = pair.match(/^(?:(fields|centers|stations|machines)\.)?(\w+)=(.*)$/s) ?? [];
    if (!key) throw new UsageError(`--${flag} needs ${readingFlags[flag]?.[0]}, not "${pair}".`);
    return (owner ? owner === list : isOwn) ? [[key, value]] : [];
  });
  return Object.fromEntries(entries);
}

/** The values of `--where` by their header, which may be any text. */
function keptValues(args: Arguments) {
  const kept = new Map<string, string[]>();
  for (const pair of args.all("where")) {
    const [, header, value = ""] = pair.match(/^(.+?)=(.*)$/s) ?? [];
    if (!header) throw new UsageError(`--where needs HEADER=VALUE, not "${pair}".`);
    kept.set(header, [...(kept.get(header) ?? []), value]);
  }
  return Object.fromEntries(kept);
}

/** `isMain`: of several files, this is the one that the flags for a column, a cell, a row or a sheet speak of. */
function importOptions(args: Arguments, only: List | undefined, isMain: boolean): ImportOptions {
  const short = (key: string, flag: string) => (args.has(flag) ? { [key]: `${args.text(flag)}` } : {});
  return {
    only,
    sheet: isMain ? args.text("sheet") : undefined,
    encoding: args.text("encoding"),
    separator: args.text("separator"),
    firstDay: args.text("first-day"),
    skipBadRows: args.has("skip-bad-rows"),
    append: args.has("append"),
    keepAreaUnit: true,
    choices: {
      headerRow: isMain ? args.number("header-row") : undefined,
      columns: pairs(args, "column", only, isMain),
      units: { ...short("area", "area-unit"), ...pairs(args, "unit", only) },
      fill: { ...short("window", "window"), ...short("workRate", "work-rate"), ...pairs(args, "fill", only) },
      decimal: args.text("decimal") as TableChoices["decimal"],
      dateOrder: args.text("date-order") as TableChoices["dateOrder"],
      crs: args.text("crs"),
      swap: args.has("swap"),
      cells: pairs(args, "cell", only, isMain),
      keep: isMain ? keptValues(args) : {},
      minArea: args.text("min-area"),
    },
  };
}

function starter(args: Arguments): ImportOptions["starter"] {
  if (!Object.keys(starterFlags).some((flag) => args.has(flag))) return undefined;
  const [from, to] = [args.minutes("starter-from"), args.minutes("starter-to")];
  return {
    location: args.text("starter-center")?.split(",").map(Number) as [number, number] | undefined,
    count: args.number("starter-count"),
    speedKmh: args.number("starter-speed"),
    workRateHaPerH: args.number("starter-work-rate"),
    shift: from === undefined && to === undefined ? undefined : [from ?? 300, to ?? 1320],
    days: args.number("starter-days"),
  };
}

/** Notes go to standard error, whether or not it is a terminal: no row may be dropped unreported. */
async function read(files: Files, path: string, options: Parameters<Files["import"]>[1]): Promise<Problem> {
  const result = await files.import(await filesAt(path), options).catch((error) => {
    if (!(error instanceof PlannerError && error.code === "worker-crashed")) throw error;
    throw new UsageError(`${path}: The file is damaged, or needs more memory than there is. Save it again.`);
  });
  process.stderr.write(result.notes.map((note) => `Note: ${describeError(withRemedy(note))}\n`).join(""));
  if (result.problem) return result.problem;
  const errors = result.errors.slice(0, MOST_ERRORS).map(withRemedy);
  const say = (message: string) =>
    errors.push({ path: "", table: "", code: "", message, template: "", values: {} });
  if (result.errors.length > MOST_ERRORS) say(`There are ${result.errors.length - MOST_ERRORS} more errors.`);
  if (result.canSkip) say("To go on without these rows, add --skip-bad-rows.");
  throw new InvalidInputError(errors);
}

/** The problem in a file of any format, with the lists of `--fields` and its like in place of its own. */
export async function problemFromFlags(args: Arguments): Promise<Problem> {
  const [path] = args.positionals.length > 0 ? args.expect("PROBLEM") : [];
  const given = [[undefined, path] as const, ...LISTS.map((list) => [list, args.text(list)] as const)];
  const steps = given.flatMap(([list, file]) => (file === undefined ? [] : [{ list, file }]));
  return withFiles(async (files) => {
    let base: Problem | undefined;
    for (const step of steps) {
      const isLast = step === steps.at(-1);
      const options = {
        ...importOptions(args, step.list, isLast),
        starter: isLast ? starter(args) : undefined,
      };
      base = await read(files, step.file, { ...options, base });
    }
    if (!base) throw new UsageError("FILE is missing.");
    if (base.fields.length > 0 && base.machines.length === 0)
      process.stderr.write("Note: There are no machines. Give --centers and --machines, or --starter.\n");
    return base;
  });
}

const importCommand: Command = {
  usage: [
    "fields|centers|stations|machines FILE [FLAGS]",
    "problem [FILE] [--fields FILE] [--centers FILE] [--stations FILE] [--machines FILE] [FLAGS]",
  ],
  flags: problemFlags,
  async run(args) {
    const what = args.positionals[0];
    if (what === "problem") {
      args.positionals.shift();
      return problemFromFlags(args);
    }
    const list = LISTS.find((list) => list === what);
    if (!list) throw new UsageError("Say what to import: fields, centers, stations, machines or problem.");
    const stray = [...LISTS, ...Object.keys(starterFlags)].find((flag) => args.has(flag));
    if (stray) throw new UsageError(`--${stray} belongs to "fieldroute import problem".`);
    const [, path] = args.expect(list, "FILE");
    const problem = await withFiles((files) => read(files, path, importOptions(args, list, true)));
    const { coordinates = "planar", firstDay, days } = problem;
    return { coordinates, firstDay, days, [list]: problem[list] };
  },
};

export const commands = { import: importCommand };
