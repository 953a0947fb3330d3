// The worker's end of `send.ts`.
import type { Calls } from "../threads/protocol.ts";

/** No table, all of one row after row, or the row and the column of each place that differs. */
export type TableChange = undefined | Float64Array | [place: number, rowAndColumn: Float64Array][];

interface TableHolder {
  holdTable(table: number, cells?: Float64Array): void;
  changeTable(table: number, place: number, rowAndColumn: Float64Array): void;
  attachTables(isInUse: boolean): void;
}

/** `calls`, and one that makes any of them with road tables. A call must read its problem before it first waits. */
export function acceptingTables(module: TableHolder, calls: Calls): Calls {
  const withTables = (changes: TableChange[], name: string, args: never[]) => {
    for (const [table, change] of changes.entries()) {
      if (Array.isArray(change)) for (const each of change) module.changeTable(table, ...each);
      else module.holdTable(table, change);
    }
    module.attachTables(true);
    try {
      return calls[name]?.(...args);
    } finally {
      module.attachTables(false);
    }
  };
  return { ...calls, withTables };
}
