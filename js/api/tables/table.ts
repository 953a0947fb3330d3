/**
 * A road table that is cheap to change and to hand to a worker.
 *
 * A problem's `distancesKm` is a list of rows, and one moved place changes every row. So the rows of a `RoadTable` are
 * made only when somebody reads them, from one array that all its versions share and the places measured since.
 */

/** The table as it was first measured or read, row after row. */
export interface Base {
  size: number;
  cells: Float64Array;
}

/** A place that was measured later. Both arrays go by the number of the other place, and know every older one. */
interface Later {
  number: number;
  row: Float64Array;
  column: Float64Array;
}

/** A row of the base, or a later place. */
export type Source = number | Later;

const numberOf = (source: Source) => (typeof source === "number" ? source : source.number);

/** What the problem's rules take. Anything else stays in the JSON, where they name it. */
const isEntry = (value: unknown) => typeof value === "number" && value >= 0 && value <= 1e12;

/** The table behind each list of rows. Rows that somebody has had in hand may have been changed since. */
const known = new WeakMap<object, { table: RoadTable; isUnread: boolean }>();

export class RoadTable {
  constructor(
    readonly base: Base,
    /** One for each place. */
    readonly sources: readonly Source[] = Array.from({ length: base.size }, (_, row) => row),
  ) {}

  /** Nothing unless `rows` is a square of distances or times. */
  static of(rows: unknown): RoadTable | undefined {
    if (!Array.isArray(rows)) return undefined;
    const [{ table, isUnread } = {}, size] = [known.get(rows), rows.length];
    if (table?.size === size && isUnread) return table;
    const cells = new Float64Array(size * size);
    for (let from = 0; from < size; from++) {
      const row: unknown = rows[from];
      if (!Array.isArray(row) || row.length !== size || row.findIndex((value) => !isEntry(value)) >= 0)
        return undefined;
      cells.set(row, from * size);
    }
    const isSame = table?.size === size && table.cells().every((value, at) => value === cells[at]);
    const found = isSame ? table : new RoadTable({ size, cells });
    known.set(rows, { table: found, isUnread: false });
    return found;
  }

  get size(): number {
    return this.sources.length;
  }

  at(from: number, to: number): number {
    const [one, other] = [this.sources[from] ?? 0, this.sources[to] ?? 0];
    if (typeof one === "object" && one.number >= numberOf(other)) return one.row[numberOf(other)] ?? 0;
    if (typeof other === "object") return other.column[numberOf(one)] ?? 0;
    return this.base.cells[numberOf(one) * this.base.size + other] ?? 0;
  }

  row(from: number): number[] {
    return this.sources.map((_, to) => this.at(from, to));
  }

  /** A place's row, then its column. */
  rowAndColumn(place: number): Float64Array {
    return Float64Array.from([...this.row(place), ...this.sources.map((_, from) => this.at(from, place))]);
  }

  /** All of it, row after row. */
  cells(): Float64Array {
    const { size, base, sources } = this;
    if (size === base.size && sources.every((source, row) => source === row)) return base.cells;
    const cells = new Float64Array(size * size);
    for (let from = 0; from < size; from++) cells.set(this.row(from), from * size);
    return cells;
  }

  /** The table of other places. Each is one of this table's, or has a row and a column among the new places. */
  with(places: (number | Float64Array)[]): RoadTable {
    const kept = places.map((place) => (typeof place === "number" ? this.sources[place] : undefined));
    let count = kept.reduce<number>(
      (most, source) => Math.max(most, numberOf(source ?? 0) + 1),
      this.base.size,
    );
    const numbers = kept.map((source) => (source === undefined ? count++ : numberOf(source)));
    const sources = places.map((place, at): Source => {
      if (typeof place === "number") return kept[at] ?? 0;
      const later = {
        number: numbers[at] ?? 0,
        row: new Float64Array(count),
        column: new Float64Array(count),
      };
      for (const [other, number] of numbers.entries()) {
        later.row[number] = place[other] ?? 0;
        later.column[number] = place[places.length + other] ?? 0;
      }
      return later;
    });
    return new RoadTable(this.base, sources);
  }

  /** For a problem: an ordinary array, but for the getters that make each row at its first use. */
  rows(): number[][] {
    const [rows, made, entry] = [[] as number[][], [] as number[][], { table: this, isUnread: true }];
    for (let from = 0; from < this.size; from++) {
      const set = (row: number[]) => {
        entry.isUnread = false;
        made[from] = row;
        return row;
      };
      const get = () => made[from] ?? set(this.row(from));
      Object.defineProperty(rows, from, { get, set, enumerable: true, configurable: true });
    }
    known.set(rows, entry);
    return rows;
  }
}
