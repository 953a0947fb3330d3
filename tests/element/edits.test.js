import assert from "node:assert/strict";
import { test } from "node:test";
import { createPlanner } from "fieldroute";
import { projectionOf, Viewport } from "../../www/map/viewport.ts";
import { edited } from "../../www/state/list-edits.ts";
import { smallProblem } from "../support/problems.js";

test("an edit by the planner keeps what it was not sent, and the fields that it left alone", async (t) => {
  const planner = await createPlanner({ workers: 1 });
  t.after(() => planner.dispose());
  const problem = await planner.normalize({ ...smallProblem(), meta: "farm" });
  const [{ id }] = problem.machines;
  const carried = { boundary: { type: "Polygon", coordinates: [] }, meta: { order: 7 } };
  Object.assign(problem.fields[0], { pinnedTo: id }, carried);
  const after = (edit) => edited({ planner: () => planner }, problem, edit);

  const unpinned = await after({ action: "remove", list: "machines", id });
  const { pinnedTo: _, ...rest } = problem.fields[0];
  assert.deepEqual(unpinned.fields[0], rest);
  assert.equal(unpinned.fields[1], problem.fields[1]);
  assert.equal(unpinned.meta, "farm");
  const renamed = await after({ action: "rename", list: "fields", id: rest.id, to: "Top" });
  assert.deepEqual(renamed.fields[0], { ...problem.fields[0], id: "Top" });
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
