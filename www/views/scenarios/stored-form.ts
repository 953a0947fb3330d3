/**
 * A scenario's content as it is stored. Its road tables and its network may be hundreds of MB and seldom change, so
 * each is a record of its own, written once, and the content names it by a key.
 */

import { TABLE_KEYS } from "../../../js/api/tables/send.ts";
import { type Base, RoadTable, type Source } from "../../../js/api/tables/table.ts";
import type { Plan, Problem } from "../../../js/api/types.ts";
import type { StoredRoads } from "../../state/state.ts";

export interface Content {
  problem: Problem;
  plan?: Plan;
  /** The plan is from before the last edit. */
  stale?: boolean;
  now?: number;
  changeCost?: number;
  baseline?: Plan;
  roads?: StoredRoads;
}

export type Part = Base | Uint8Array;

/** A problem may also have its tables in itself, as the first release stored them. */
export interface StoredContent extends Omit<Content, "roads"> {
  tables?: Partial<Record<(typeof TABLE_KEYS)[number], { base: string; sources: readonly Source[] }>>;
  roads?: Omit<StoredRoads, "network"> & { network: string };
}

export const freshId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

const keys = new WeakMap<Part, string>();

export function toStored({ roads, ...content }: Content): {
  stored: StoredContent;
  parts: Map<string, Part>;
} {
  const parts = new Map<string, Part>();
  const keyOf = (part: Part) => {
    const key = keys.get(part) ?? freshId();
    keys.set(part, key);
    parts.set(key, part);
    return key;
  };
  const stored: StoredContent = { ...content, problem: { ...content.problem } };
  if (roads) stored.roads = { ...roads, network: keyOf(roads.network) };
  for (const key of TABLE_KEYS) {
    const table = RoadTable.of(content.problem[key]);
    if (!table) continue;
    stored.tables = { ...stored.tables, [key]: { base: keyOf(table.base), sources: table.sources } };
    delete stored.problem[key];
  }
  return { stored, parts };
}

/** Nothing if a part is missing. */
export function fromStored(
  { tables, roads, ...content }: StoredContent,
  parts: Map<string, Part>,
): Content | undefined {
  for (const [key, part] of parts) keys.set(part, key);
  for (const key of TABLE_KEYS) {
    const table = tables?.[key];
    if (!table) continue;
    const base = parts.get(table.base) as Base | undefined;
    if (!base?.cells || base.cells.length !== base.size ** 2) return undefined;
    content.problem[key] = new RoadTable(base, table.sources).rows();
  }
  if (!roads) return content;
  const network = parts.get(roads.network);
  return network instanceof Uint8Array ? { ...content, roads: { ...roads, network } } : undefined;
}
