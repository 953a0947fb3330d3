// What every command is made of: its flags, its arguments and its files.
import { access, constants, readFile, stat, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { decodeJson } from "../api/json.ts";
import { createPlanner, type Planner } from "../api/planner.ts";
import { MOST_MB_WITH_TABLES, mentionsTables } from "../api/tables/text.ts";

/** By name: the placeholder of its value, empty for a switch, and what it does. */
export type Flags = Record<string, [placeholder: string, help: string]>;

export interface Command {
  /** Each way to call it, after the command's name. */
  usage: string[];
  flags?: Flags;
  /** Text and bytes that it returns go to standard output as they are, any other value as JSON. */
  run(args: Arguments): Promise<unknown>;
}

/** A command was called wrongly. Like an `InvalidInputError`, it ends the program with exit code 2. */
export class UsageError extends Error {}

export class Arguments {
  readonly positionals: string[];
  private readonly given: { name: string; value: string }[] = [];

  constructor(args: string[], flags: Flags) {
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, [value]]) => [name, { type: value ? "string" : "boolean" } as const]),
    );
    // Strict parsing would refuse a value that starts with a minus, such as a western longitude.
    const parsed = parseArgs({ args, options, strict: false, tokens: true });
    for (const token of parsed.tokens) {
      if (token.kind !== "option") continue;
      const placeholder = Object.hasOwn(flags, token.name) ? flags[token.name]?.[0] : undefined;
      if (placeholder === undefined) throw new UsageError(`There is no flag ${token.rawName}.`);
      if (!placeholder && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value.`);
      if (placeholder && (token.value === undefined || token.value.startsWith("--"))) {
        throw new UsageError(`${token.rawName} needs a value: ${token.rawName} ${placeholder}.`);
      }
      this.given.push({ name: token.name, value: token.value ?? "" });
    }
    this.positionals = parsed.positionals;
  }

  /** Exactly these positional arguments, named as in the usage line. */
  expect<const Names extends string[]>(...names: Names): { [Index in keyof Names]: string } {
    const missing = names[this.positionals.length];
    const extra = this.positionals[names.length];
    if (missing !== undefined) throw new UsageError(`${missing} is missing.`);
    if (extra !== undefined) throw new UsageError(`"${extra}" is one argument too many.`);
    return this.positionals as { [Index in keyof Names]: string };
  }

  has(name: string): boolean {
    return this.text(name) !== undefined;
  }

  /** Every value of a flag that may be repeated. */
  all(name: string): string[] {
    return this.given.filter((flag) => flag.name === name).map(({ value }) => value);
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (text.trim() && Number.isFinite(Number(text))) return Number(text);
    throw new UsageError(`--${name} needs a number, not "${text}".`);
  }

  /** Minutes, given as such or as hours and minutes: 660 or 11:00. */
  minutes(name: string): number | undefined {
    const clock = this.text(name)?.match(/^(\d+):([0-5]\d)$/);
    return clock ? Number(clock[1]) * 60 + Number(clock[2]) : this.number(name);
  }
}

const MOST_MEGABYTES = 50;
const READ_FAILURES: Record<string, string> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "You may not read this file.",
};

function unreadable(path: string, error: unknown): never {
  const { code = "", message } = error as NodeJS.ErrnoException;
  throw new UsageError(`${path}: ${READ_FAILURES[code] ?? message}`);
}

/** The size of a file that may be read. */
export async function checkFile(path: string): Promise<number> {
  const found = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((error) => unreadable(path, error));
  return found.isDirectory() ? unreadable(path, { code: "EISDIR" }) : found.size;
}

const tooLarge = (path: string) =>
  new UsageError(
    `${path}: The limit is ${MOST_MEGABYTES} MB a file, or ${MOST_MB_WITH_TABLES} MB for JSON with road tables. Split it, or leave out what is not needed.`,
  );

/** A file's bytes; `-` is standard input. */
export async function readBytes(path: string, mostMegabytes = MOST_MEGABYTES): Promise<Uint8Array> {
  // The readers hold the same limit, but a huge file should not be loaded only to be refused.
  if (path !== "-" && (await checkFile(path)) > mostMegabytes * 1e6) throw tooLarge(path);
  return (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error) => unreadable(path, error));
}

/** A JSON file's text, which the planner takes as it is. */
export async function readText(path: string): Promise<string> {
  const bytes = await readBytes(path, MOST_MB_WITH_TABLES);
  const text = decodeJson(bytes);
  if (text === undefined) throw new UsageError(`${path}: This is not Unicode text. Save it as UTF-8.`);
  if (path !== "-" && bytes.length > MOST_MEGABYTES * 1e6 && !mentionsTables(text)) throw tooLarge(path);
  return text;
}

/** Writes a file. A path that cannot be written is the caller's mistake. */
export const save = (path: string, content: string | string[] | Uint8Array): Promise<void> =>
  writeFile(path, content).catch(({ message }) => Promise.reject(new UsageError(message)));

/** Starts a planner for one task. */
export async function withPlanner<Result>(
  task: (planner: Planner) => Promise<Result>,
  options: { workers?: number } = { workers: 1 },
): Promise<Result> {
  const planner = await createPlanner(options);
  try {
    return await task(planner);
  } finally {
    planner.dispose();
  }
}

/** Rewrites one line of standard error, on a terminal only. An empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}
