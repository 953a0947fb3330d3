/** From a problem's locations to pixels and back. At scale 1 the pixels are Leaflet's at zoom 0. */

import { placesOf } from "../../js/api/roads/places.ts";
import type { Problem } from "../../js/api/types.ts";
import { cached } from "../state/lookup.ts";
import type { Location } from "../state/state.ts";

export type Point = [x: number, y: number];

const WORLD_PX = 256;
const EQUATOR_KM = 40_030;
const MOST_LATITUDE = 85.051;
const LEAST_STEP_PX = 4;
const RADIANS = Math.PI / 180;

export interface Projection {
  toWorld(location: Location): Point;
  fromWorld(point: Point): Location;
  kmPerUnit(at: Location): number;
}

const planar: Projection = {
  toWorld: (location) => [location[0], -location[1]],
  fromWorld: ([x, y]) => [x, -y],
  kmPerUnit: () => 1,
};

/** `west` is where the world is cut open. */
function mercator(west: number): Projection {
  return {
    toWorld([longitude, latitude]) {
      const north = Math.max(-MOST_LATITUDE, Math.min(MOST_LATITUDE, latitude));
      const east = longitude < west ? longitude + 360 : longitude;
      return [
        WORLD_PX * (0.5 + east / 360),
        WORLD_PX * (0.5 - Math.atanh(Math.sin(north * RADIANS)) / (2 * Math.PI)),
      ];
    },
    fromWorld([x, y]) {
      const turns = x / WORLD_PX;
      return [
        (turns - Math.floor(turns) - 0.5) * 360,
        Math.asin(Math.tanh((0.5 - y / WORLD_PX) * 2 * Math.PI)) / RADIANS,
      ];
    },
    kmPerUnit: ([, latitude]) => (EQUATOR_KM / WORLD_PX) * Math.cos(latitude * RADIANS),
  };
}

const [atlantic, pacific] = [mercator(-180), mercator(0)];

export const locationsOf = (problem: Problem) => placesOf(problem).map(({ location }) => location);

export const projectionOf = cached((problem: Problem) => {
  if (problem.coordinates !== "wgs84") return planar;
  const longitudes = locationsOf(problem).map(([longitude]) => longitude);
  const straddles = longitudes.every((each) => Math.abs(each) > 120) && longitudes.some((each) => each > 0);
  return straddles ? pacific : atlantic;
});

const projectedLine = cached((projection: Projection) =>
  cached((line: Location[]) => line.map((location) => projection.toWorld(location))),
);

/** The part of the world that a canvas shows. */
export class Viewport {
  readonly projection: Projection;
  /** The world point in the middle. */
  readonly middle: Point;
  /** Pixels for each unit of the world. */
  readonly scale: number;
  readonly width: number;
  readonly height: number;

  constructor(projection: Projection, middle: Point, scale: number, [width, height]: Point) {
    this.projection = projection;
    this.middle = middle;
    this.scale = scale;
    this.width = width;
    this.height = height;
  }

  /** Shows all of `locations` with a margin in pixels. None, or one, gets a district's worth of land. */
  static around(projection: Projection, locations: Location[], size: Point, margin: number) {
    const [first = projection === planar ? [10, 10] : [0, 30]] = locations;
    let [left, top] = projection.toWorld(first);
    let [right, bottom] = [left, top];
    for (const location of locations) {
      const [x, y] = projection.toWorld(location);
      [left, top, right, bottom] = [
        Math.min(left, x),
        Math.min(top, y),
        Math.max(right, x),
        Math.max(bottom, y),
      ];
    }
    const leastKm =
      right > left || bottom > top ? 0.3 : locations.length === 0 && projection !== planar ? 15_000 : 20;
    const least = leastKm / Math.max(projection.kmPerUnit(first), 1e-3);
    const [width = 1, height = 1] = size.map((side) => Math.max(side - 2 * margin, side / 2, 1));
    const scale = Math.min(width / Math.max(right - left, least), height / Math.max(bottom - top, least));
    return new Viewport(projection, [(left + right) / 2, (top + bottom) / 2], scale, size);
  }

  toPixel(location: Location): Point {
    const point = this.projection.toWorld(location);
    point[0] = (point[0] - this.middle[0]) * this.scale + this.width / 2;
    point[1] = (point[1] - this.middle[1]) * this.scale + this.height / 2;
    return point;
  }

  /** The pixels of a line, less those that lie too close to the one before to be seen. Its last is always there. */
  toLine(line: Location[]): Point[] {
    const [world, pixels] = [projectedLine(this.projection)(line), [] as Point[]];
    const [left, top] = [
      this.width / 2 - this.middle[0] * this.scale,
      this.height / 2 - this.middle[1] * this.scale,
    ];
    let last: Point | undefined;
    for (const point of world) {
      const x = point[0] * this.scale + left;
      const y = point[1] * this.scale + top;
      if (last && Math.abs(x - last[0]) + Math.abs(y - last[1]) < LEAST_STEP_PX && point !== world.at(-1))
        continue;
      last = [x, y];
      pixels.push(last);
    }
    return pixels;
  }

  /** Rounded to about a decimetre, so that saved files stay readable. */
  toLocation([x, y]: Point): Location {
    const [east, north] = this.projection.fromWorld([
      (x - this.width / 2) / this.scale + this.middle[0],
      (y - this.height / 2) / this.scale + this.middle[1],
    ]);
    const digits = this.projection === planar ? 4 : 6;
    return [Number(east.toFixed(digits)), Number(north.toFixed(digits))];
  }

  /** Where the corner of a picture of another view belongs in this one, and by how much it grows. */
  placeOf(other: Viewport) {
    const factor = this.scale / other.scale;
    const x = (other.middle[0] - this.middle[0]) * this.scale + (this.width - other.width * factor) / 2;
    const y = (other.middle[1] - this.middle[1]) * this.scale + (this.height - other.height * factor) / 2;
    return { x, y, factor };
  }

  shows(point: Point, margin = 0) {
    return (
      point[0] > -margin &&
      point[1] > -margin &&
      point[0] < this.width + margin &&
      point[1] < this.height + margin
    );
  }

  get pixelsPerKm() {
    return this.scale / this.projection.kmPerUnit(this.projection.fromWorld(this.middle));
  }

  /** A round distance of at most 100 pixels. */
  get scaleBar() {
    const most = 100 / this.pixelsPerKm;
    const power = 10 ** Math.floor(Math.log10(most));
    const km = power * ([5, 2].find((step) => step * power <= most) ?? 1);
    return {
      pixels: km * this.pixelsPerKm,
      text: km < 1 ? `${Number((km * 1000).toPrecision(1))} m` : `${km.toLocaleString("en-GB")} km`,
    };
  }
}
