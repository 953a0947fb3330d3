import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createPlanner } from "fieldroute";
import { sheetOf } from "../../www/views/share/sheet-of.ts";

const planner = await createPlanner({ workers: 1 });
after(() => planner.dispose());

const format = { name: ({ id }) => id, unit: ({ id }, unit) => `${id} #${unit}` };

/** A driver's report of what the sheet has finished, or else an event at a stop that is under way. */
function eventAt(step, { machine, unit, day, areaHa }, sheet, now) {
  const ended = sheet.stops.filter((stop) => stop.recorded || stop.assumed);
  const stops = ended.map(({ id, start, end, areaHa }) => ({ field: id, start, end, areaHa }));
  const events = [
    { action: "late", minutes: 70 },
    { action: "breakdown", to: now + 100, inPlace: true },
    { action: "part-done", areaHa: areaHa / 4 },
    { action: "breakdown", to: now + 60 },
    { action: "report", day, stops },
    { action: "finished" },
    { action: "confirm" },
  ];
  return step % 17 === 16 ? { action: "rain" } : { machine, unit, ...events[step % events.length] };
}

test("through a week that goes wrong, the tasks, the plan and the job sheets agree", async () => {
  let problem = await planner.generate({ family: "harvest", centers: 2, fields: 24, seed: 5 });
  let plan = await planner.solve(problem, { iterations: 2, seed: 1 });
  let events = 0;
  for (let now = 600; now < problem.days * 1440; now += 95) {
    const begun = (await planner.tasks(problem, plan, { now })).flatMap(({ work = [] }) => work);
    const stop = begun.find(({ start, end }) => start < now && now < end);
    if (!stop) continue;
    const isOwn = ({ machine, unit, day }) =>
      machine === stop.machine && unit === stop.unit && day === stop.day;
    const event = eventAt(events++, stop, sheetOf(problem, plan.routes.find(isOwn), format, now), now);
    const update = await planner.record(problem, plan, event, { now });
    problem = update.problem;
    plan = await planner.solve(problem, { start: update.plan, now, changeCost: 20, iterations: 1, seed: 1 });

    const jobs = plan.routes.flatMap((route) => sheetOf(problem, route, format, now).stops);
    for (const [index, { field, status, work = [] }] of (await planner.tasks(problem, plan)).entries()) {
      const own = jobs.filter(({ id }) => id === field);
      const ended = work.filter(({ end }) => end <= now);
      assert.deepEqual(
        own
          .filter((job) => job.recorded || job.assumed)
          .map((job) => `${job.start} ${Boolean(job.assumed)}`)
          .sort(),
        ended.map(({ start, assumed }) => `${Math.round(start)} ${assumed}`).sort(),
      );
      const isAll =
        Math.abs(own.reduce((sum, job) => sum + job.areaHa, 0) - problem.fields[index].areaHa) < 0.002;
      assert.equal(isAll, !plan.unserved.some((entry) => entry.field === field), field);
      assert.equal(status === "done", isAll && ended.length === own.length, field);
    }
  }
  assert.ok(events > 17, `${events}`);
});
