import { TABLE_KEYS } from "./send.ts";
import { RoadTable } from "./table.ts";

/** The most that a JSON file with road tables may have. Those of 5,000 places take about 350 MB. */
export const MOST_MB_WITH_TABLES = 500;

export const mentionsTables = (text: string) => TABLE_KEYS.some((key) => text.includes(`"${key}"`));

/** The text of a JSON file, with each row of a road table on one line. It comes in pieces, as it may be very long. */
export function jsonPieces(value: unknown, indent: number): string[] {
  const mark = `table ${Math.random()}`;
  const tables: RoadTable[] = [];
  const text = JSON.stringify(
    value,
    (key, item) => {
      const table = TABLE_KEYS.some((own) => own === key) && RoadTable.of(item);
      return table && tables.push(table) ? mark : item;
    },
    indent,
  );
  return `${text}\n`.split(`"${mark}"`).flatMap((piece, at) => {
    const rows = tables[at]?.sources.map(
      (_, row) => `${row ? "," : ""}\n${JSON.stringify(tables[at]?.row(row))}`,
    );
    return rows ? [piece, "[", ...rows, "]"] : [piece];
  });
}
