/** Takes a problem's road tables out of its JSON, and tells a worker only what it does not hold of them yet. */

import { toJson } from "../json.ts";
import type { Calls } from "../threads/protocol.ts";
import type { Remote } from "../threads/remote.ts";
import type { Problem } from "../types.ts";
import type { TableChange } from "./receive.ts";
import { RoadTable } from "./table.ts";

export const TABLE_KEYS = ["distancesKm", "durationsMin"] as const;

/** In the order of `TABLE_KEYS`. */
type Tables = (RoadTable | undefined)[];

/** A problem as it travels. */
export interface Sent {
  text: string;
  tables?: Tables;
}

/** A shorter text goes to the reader as it is, with any tables. */
const LEAST_PARSED_LETTERS = 1_000_000;
/** If more of the places differ, the whole table is less to send. */
const MOST_CHANGED_SHARE = 0.25;

function parsed(text: string): unknown {
  try {
    return (
      text.length >= LEAST_PARSED_LETTERS && TABLE_KEYS.some((key) => text.includes(key)) && JSON.parse(text)
    );
  } catch {
    // The reader says where it is broken.
    return undefined;
  }
}

/** A table that does not fit the places stays in the text, where the reader names the fault. */
export function toSend(input: unknown): Sent {
  const problem = (typeof input === "string" ? parsed(input) : input) as Partial<Problem> | undefined;
  const size =
    (problem?.centers?.length ?? 0) + (problem?.fields?.length ?? 0) + (problem?.stations?.length ?? 0);
  const tables = TABLE_KEYS.map((key) =>
    problem?.[key]?.length === size ? RoadTable.of(problem[key]) : undefined,
  );
  if (!tables.some(Boolean)) return { text: toJson(input) };
  const taken = TABLE_KEYS.filter((_, at) => tables[at]).map((key) => [key, undefined]);
  return { text: toJson({ ...problem, ...Object.fromEntries(taken) }), tables };
}

/** A problem that has come back has tables only if its places changed. Otherwise it gets those that were sent. */
export function withTables(problem: Problem, { tables }: Sent): Problem {
  for (const [at, key] of TABLE_KEYS.entries()) if (tables?.[at]) problem[key] ??= tables[at].rows();
  return problem;
}

/** By a worker's thread. */
const held = new WeakMap<object, Tables>();

function change(before: RoadTable | undefined, table: RoadTable | undefined): TableChange {
  if (!table) return undefined;
  if (before?.base !== table.base || before.size !== table.size) return table.cells();
  const places = table.sources.flatMap((source, place) => (source === before.sources[place] ? [] : [place]));
  if (places.length > 1 + MOST_CHANGED_SHARE * table.size) return table.cells();
  return places.map((place) => [place, table.rowAndColumn(place)]);
}

/** Calls a function of a worker whose problems are to have these tables. */
export function callWith<Offered extends Calls, Name extends keyof Offered & string, Event>(
  remote: Remote<Offered, Event>,
  { tables }: Sent,
  name: Name,
  ...args: Parameters<Offered[Name]>
): Promise<Awaited<ReturnType<Offered[Name]>>> {
  if (!tables) return remote.call(name, ...args);
  const before = remote.thread && held.get(remote.thread);
  const changes = tables.map((table, at) => change(before?.[at], table));
  const result = remote.call("withTables" as Name, ...([changes, name, args] as Parameters<Offered[Name]>));
  if (remote.thread) held.set(remote.thread, tables);
  return result;
}
