import assert from "node:assert/strict";
import { test } from "node:test";
import { booked, fieldOf, windowOf } from "../../www/views/share/booking.ts";
import { farmOnTheMap } from "../roads/farm.js";
import { saved } from "./fixtures.js";

const order = saved.order.data;

test("an accepted order is found again after its field was renamed, and another order is not", () => {
  const problem = farmOnTheMap();
  problem.fields.push({ ...fieldOf(problem, order), id: "F13" });
  assert.equal(booked(problem, order).id, "F13");
  assert.equal(booked(problem, { ...order, id: "another" }), undefined);
});

test("an order takes the fleet's spelling of its operation", () => {
  const problem = farmOnTheMap(2);
  assert.equal(fieldOf(problem, { ...order, operation: "Harvest" }).operation, "harvest");
});

test("a window counts whole days of the clock, across a month's end and a change to summer time", () => {
  const window = windowOf({ from: "2026-04-01T00:00", to: "2026-04-01T06:30" }, "2026-03-28");
  assert.deepEqual(window, { earliest: 4 * 1440, latest: 4 * 1440 + 390, opensOnDay: 5 });
});
