// A dated week for two combines, and a page whose clock the test sets.
import { openSite } from "../support/browser.js";
import { loadProblem } from "../support/planner.js";

const field = (id, x, y, areaHa, contact) => ({ id, location: [x, y], areaHa, contact });
const combine = (id, center) => ({
  id,
  center,
  speedKmh: 30,
  workRateHaPerH: 4,
  startCost: 30,
  shift: [510, 1260],
});

/** Each combine reaches its large field at 09:00 on Monday, and has more than a day's work. */
export const week = {
  name: "Harvest",
  firstDay: "2031-07-14",
  days: 3,
  centers: [
    { id: "West", location: [0, 0] },
    { id: "East", location: [400, 0] },
  ],
  machines: [combine("red", "West"), combine("blue", "East")],
  fields: [
    { ...field("Long", 15, 0, 16, "Hill farm"), latest: 540, maxLateMin: 2000 },
    field("Mill", 16, 1, 8, "Hill farm"),
    field("Pond", 15, 3, 8, "Brook farm"),
    { ...field("Wide", 385, 0, 16, "Lake farm"), latest: 540, maxLateMin: 2000 },
    field("Oak", 384, 1, 8, "Lake farm"),
    { ...field("Far", 384, 4, 12, "Lake farm"), earliest: 1440 },
  ],
  costs: { latePerMin: 0.1, delayPerHaDay: 5 },
};

/** Sets the clock of every page of the profile: day 1 is the Monday. */
export async function setClock(page, day, time) {
  await page.clock.setFixedTime(new Date(`2031-07-${13 + day}T${time}Z`));
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
}

/** The week as it was planned on Sunday evening. */
export async function openWeek(t, options) {
  const page = await openSite(t, { timezoneId: "UTC", ...options });
  await setClock(page, 0, "18:00");
  await loadProblem(page, week);
  return page;
}

/** The stops of a machine's day, as `Long:8 540-660`. */
export const stopsOf = (plan, machine, day) =>
  plan.routes
    .filter((route) => route.machine === machine && route.day === day)
    .flatMap(({ stops }) => stops)
    .map(
      ({ field, areaHa, start, end }) =>
        `${field}${areaHa ? `:${areaHa}` : ""} ${Math.round(start)}-${Math.round(end)}`,
    );
