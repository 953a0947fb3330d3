import assert from "node:assert/strict";
import { test } from "node:test";
import { projectionOf, Viewport } from "../../www/map/viewport.ts";
import { change, freshId, remove } from "../../www/state/edits.ts";

const problem = {
  centers: [{ id: "C1" }, { id: "C2" }],
  machines: [
    { id: "M1", center: "C1" },
    { id: "M2", center: "C2" },
  ],
  fields: [
    { id: "F1", pinnedTo: "M1" },
    { id: "F3", pinnedTo: "M2" },
  ],
};

test("what names a thing follows its new id", () => {
  assert.equal(change(problem, "centers", "C1", { id: "Yard" }).machines[0].center, "Yard");
  assert.deepEqual(
    change(problem, "machines", "M2", { id: "Red" }).fields.map(({ pinnedTo }) => pinnedTo),
    ["M1", "Red"],
  );
});

test("a center takes its machines and their pins with it, and leaves the rest as the same objects", () => {
  const next = remove(problem, "centers", ["C1"]);
  assert.deepEqual(next, {
    centers: [{ id: "C2" }],
    machines: [problem.machines[1]],
    fields: [{ id: "F1" }, problem.fields[1]],
  });
  assert.equal(next.fields[1], problem.fields[1]);
  assert.equal(freshId(problem.fields, "F"), "F4");
});

test("a view holds all its places, and a pixel gives its location back, also across the date line", () => {
  for (const [coordinates, locations] of [
    [
      "planar",
      [
        [-5, 3],
        [80, 41.5],
      ],
    ],
    [
      "wgs84",
      [
        [13.2, 52.4],
        [13.9, 52.1],
      ],
    ],
    [
      "wgs84",
      [
        [179.8, -16.7],
        [-179.9, -16.9],
      ],
    ],
  ]) {
    const projection = projectionOf({
      coordinates,
      centers: [],
      fields: locations.map((location) => ({ location })),
    });
    const view = Viewport.around(projection, locations, [800, 600], 40);
    assert.ok(locations.every((location) => view.shows(view.toPixel(location), -39)));
    assert.deepEqual(
      locations.map((location) => view.toLocation(view.toPixel(location))),
      locations,
    );
    assert.ok(view.pixelsPerKm > 8);
  }
});
