#!/usr/bin/env node
import { version } from "../../package.json";
import { describeError, InvalidInputError } from "../api/errors.ts";
import { jsonPieces } from "../api/tables/text.ts";
import { Arguments, type Command, showProgress, UsageError } from "./command.ts";

const modules = import.meta.glob<Record<string, Command>>(["./*.ts", "!./main.ts", "!./command.ts"], {
  import: "commands",
});

/** Each command's module, which is loaded only when needed, and what the command does. */
const COMMANDS: Record<string, [module: string, summary: string]> = {
  solve: ["./solve.ts", "Find a plan"],
  validate: ["./inspect.ts", "List every error in a problem"],
  evaluate: ["./inspect.ts", "Price a plan and list the limits that it breaks"],
  partition: ["./inspect.ts", "Print each center's cell and each field's center"],
  generate: ["./inspect.ts", "Make up a problem"],
  import: ["./import.ts", "Read fields, centers or machines from a spreadsheet or a map file"],
  roads: ["./roads.ts", "Add road distances and driving times from an OpenStreetMap file"],
  export: ["./export.ts", "Write a plan as a spreadsheet, a map file or a track"],
  compare: ["./compare.ts", "Run several algorithms on a problem, many times"],
  tasks: ["./desk.ts", "List the state of the work on each field"],
  changes: ["./desk.ts", "List what differs between two plans"],
  remedies: ["./desk.ts", "List the edits that would let an unserved field be served"],
  move: ["./desk.ts", "Move one stop of a plan and price the result"],
  record: ["./record.ts", "Record a delay, a breakdown, rain, the work done or a driver's report"],
  rename: ["./record.ts", "Change an id in a problem and its plan"],
  rain: ["./desk.ts", "Call off a day, and move its work to the next"],
};

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}

function overview(): string {
  return `fieldroute ${version}: route planning for farm machinery

Usage: fieldroute COMMAND [ARGUMENTS]

${columns(Object.entries(COMMANDS).map(([name, [, summary]]) => [name, summary]))}
"fieldroute COMMAND --help" lists a command's flags. A file named "-" is standard input.
Results go to standard output. The exit code is 2 for bad input, and 1 for any other failure.
`;
}

function help(name: string, summary: string, { usage, flags = {} }: Command): string {
  const ways = usage.map((way) => `fieldroute ${name} ${way}`).join("\n       ");
  const rows = Object.entries(flags).map(([flag, [value, text]]): [string, string] => [
    `--${flag} ${value}`,
    text,
  ]);
  return `${summary}.\n\nUsage: ${ways}\n${rows.length > 0 ? "\n" : ""}${columns(rows)}`;
}

async function run([name, ...args]: string[]): Promise<unknown> {
  if (name === undefined) throw new UsageError(overview().trimEnd());
  if (name === "--version" || name === "-v") return `${version}\n`;
  if (["--help", "-h", "help"].includes(name)) return args[0] ? run([args[0], "--help"]) : overview();
  const [module = "", summary = ""] = Object.hasOwn(COMMANDS, name) ? (COMMANDS[name] ?? []) : [];
  const command = (await modules[module]?.())?.[name];
  if (!command)
    throw new UsageError(`There is no command "${name}". Commands: ${Object.keys(COMMANDS).join(", ")}.`);
  if (args.includes("--help") || args.includes("-h")) return help(name, summary, command);
  return command.run(new Arguments(args, command.flags ?? {}));
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// Setting `exitCode` rather than calling `exit` lets a pipe drain.
try {
  const result = await run(process.argv.slice(2)).finally(() => showProgress(""));
  if (typeof result === "string" || result instanceof Uint8Array) process.stdout.write(result);
  else if (result !== undefined) for (const piece of jsonPieces(result, 2)) process.stdout.write(piece);
} catch (error) {
  const isBadInput = error instanceof InvalidInputError || error instanceof UsageError;
  const lines =
    error instanceof InvalidInputError ? error.errors.map(describeError) : [(error as Error).message];
  process.stderr.write(`${lines.join("\n")}\n`);
  process.exitCode = isBadInput ? 2 : 1;
}
