// Markdown tables, printed a row at a time as the figures come.

export function printRow(cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeading(title: string, columns: string[]): void {
  console.log(`\n## ${title}\n`);
  printRow(columns);
  console.log(`|${"---|".repeat(columns.length)}`);
}

export const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
