// The tables of a comparison as CSV.
import { type Comparison, talliesOf } from "./compare.ts";
import { type Budget, marksOf, type Tally } from "./tally.ts";

type Cells = Record<string, string | number | null>;

function cell(value: Cells[string]): string {
  if (typeof value !== "string") return value === null ? "" : String(Number(value.toFixed(4)));
  // A spreadsheet would run a name that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const TABLES = {
  summary: (tally: Tally): Cells[] => [tally.summary() ?? []].flat(),
  centers: (tally: Tally): Cells[] => tally.centers().map((row) => ({ ...row })),
  curves(tally: Tally, budget: Budget): Cells[] {
    const curve = tally.curve();
    return marksOf(budget).map((mark, index) => ({ [budget.of]: mark, meanBestCost: curve[index] ?? null }));
  },
};

export type CsvTable = keyof typeof TABLES;
export const CSV_TABLES = Object.keys(TABLES) as CsvTable[];

/** With a byte order mark, without which Excel misreads names that are not ASCII. */
export function comparisonCsv(
  table: CsvTable,
  { comparisons, budget }: { comparisons: Comparison[]; budget: Budget },
) {
  const rows = comparisons.flatMap((comparison) =>
    talliesOf(comparison).flatMap((tally) => {
      const { algorithm, regions } = tally;
      return TABLES[table](tally, budget).map((row) => ({
        problem: comparison.problem.name ?? "",
        algorithm,
        regions,
        ...row,
      }));
    }),
  );
  const lines = [Object.keys(rows[0] ?? {}), ...rows.map((row) => Object.values(row))];
  return `\ufeff${lines.map((line) => `${line.map(cell).join(",")}\r\n`).join("")}`;
}
