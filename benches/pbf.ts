// Writes made-up data in OpenStreetMap's binary format, block by block.
import { deflateSync } from "node:zlib";
import type { OsmData } from "../www/state/example-roads.ts";

/** Whole numbers from 0 up, seven bits a byte. */
function varints(numbers: number[]): Buffer {
  const bytes: number[] = [];
  for (let rest of numbers) {
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
    bytes.push(rest);
  }
  return Buffer.from(bytes);
}

const steps = (numbers: number[]) =>
  varints(
    numbers
      .map((number, at) => number - (numbers[at - 1] ?? 0))
      .map((step) => (step < 0 ? -2 * step - 1 : 2 * step)),
  );

/** A message of numbered parts: each a number, or bytes. */
const message = (...parts: [tag: number, value: number | Buffer | string][]) =>
  Buffer.concat(
    parts.flatMap(([tag, value]) => {
      if (typeof value === "number") return [varints([8 * tag, value])];
      return [varints([8 * tag + 2, Buffer.byteLength(value)]), Buffer.from(value)];
    }),
  );

function block(kind: string, content: Buffer): Buffer {
  const blob = message([2, content.length], [3, deflateSync(content, { level: 1 })]);
  const header = message([1, kind], [3, blob.length]);
  return Buffer.concat([Buffer.from([0, 0, 0, header.length]), header, blob]);
}

/** `group` numbers its words with the function that it is given. */
function dataBlock(group: (word: (text: string) => number) => Buffer): Buffer {
  const words = [""];
  const content = group((text) => (words.includes(text) ? words.indexOf(text) : words.push(text) - 1));
  return block(
    "OSMData",
    message([1, message(...words.map((word): [1, string] => [1, word]))], [2, content]),
  );
}

export const headerBlock = () => block("OSMHeader", message([4, "OsmSchema-V0.6"], [4, "DenseNodes"]));

/** The ids of these nodes follow `lastId`. */
export function nodeBlock(nodes: OsmData["nodes"], lastId: number): Buffer {
  const axis = (which: 0 | 1) => steps(nodes.map(({ location }) => Math.round(location[which] * 1e7)));
  return dataBlock((word) => {
    const tags = nodes.flatMap(({ tags = {} }) => [...Object.entries(tags).flat().map(word), 0]);
    return message([
      2,
      message(
        [1, steps(nodes.map((_, at) => lastId + at + 1))],
        [8, axis(1)],
        [9, axis(0)],
        [10, varints(tags)],
      ),
    ]);
  });
}

/** The ids of these ways' nodes count from `lastId`. */
export function wayBlock(ways: OsmData["ways"], lastId: number): Buffer {
  return dataBlock((word) => {
    const way = ({ nodes, tags }: OsmData["ways"][number]) =>
      message(
        [1, lastId + (nodes[1] ?? 0)],
        [2, varints(Object.keys(tags).map(word))],
        [3, varints(Object.values(tags).map(word))],
        [8, steps(nodes.map((id) => lastId + id))],
      );
    return Buffer.concat(ways.map((each) => message([3, way(each)])));
  });
}
