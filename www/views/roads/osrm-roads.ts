/** Keeps one planner's distances and drawn routes on an OSRM server's roads, with one job on it at a time. */

import { explain } from "../../../js/api/failure.ts";
import { Measurement } from "../../../js/api/roads/measurement.ts";
import { Osrm } from "../../../js/api/roads/osrm.ts";
import type { Plan } from "../../../js/api/types.ts";
import { cached } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { estimatedRows, withEstimates } from "./estimates.ts";
import { KnownLegs } from "./legs.ts";
import { fetchLegs } from "./osrm-lines.ts";
import { changeSettings, settingsOf } from "./settings.ts";

const NOTICE = "roads";

interface Job {
  work: (osrm: Osrm, signal: AbortSignal) => Promise<unknown>;
  /** The state has changed so that nobody wants its result. */
  isOutdated: () => boolean;
  /** What a failure means for the plan. */
  consequence: string;
  retry: () => unknown;
}

/** Sends a `change` event whenever a job starts, advances or ends. */
export class OsrmRoads extends EventTarget {
  /** The share of the distances that is measured, while they are being measured. */
  progress?: number;
  readonly #store: Store;
  #running?: { job: Job; abort: AbortController };
  /** A measurement of all places that was cut short. */
  #unfinished?: Measurement;
  #legs = new KnownLegs();
  // What was last seen to, so that a failure is not repeated until something changes.
  #table?: number[][];
  #plan?: Plan;

  constructor(store: Store) {
    super();
    this.#store = store;
  }

  /** Whether moved places are measured and routes are drawn along the roads. */
  get isOn() {
    const { problem, roads } = this.#store.state;
    return (
      settingsOf(this.#store).osrmOn &&
      !roads &&
      problem.coordinates === "wgs84" &&
      problem.distancesKm !== undefined
    );
  }

  /** Measures all distances, as one step to undo. */
  measure(osrmUrl: string) {
    const store = this.#store;
    const { problem, opened } = store.state;
    if (osrmUrl !== settingsOf(store).osrmUrl) this.#unfinished = undefined;
    changeSettings(store, { osrmUrl, osrmOn: true });
    store.dismiss(NOTICE);
    this.#run({
      work: async (osrm, signal) => {
        if (this.#unfinished?.problem !== problem) this.#unfinished = new Measurement(osrm, problem);
        await this.#fetchDistances(this.#unfinished, signal, false);
        this.#unfinished = undefined;
        this.#legs = new KnownLegs();
      },
      isOutdated: () => store.state.opened !== opened || store.state.problem.coordinates !== "wgs84",
      consequence: problem.distancesKm
        ? store.t("No new road distances. The plan keeps the distances that it had.")
        : store.t("No road distances. The plan stands, but its distances are estimates."),
      retry: () => this.measure(osrmUrl),
    });
  }

  /** Keeps the distances, and asks the server for more of them or for no more. */
  connect(osrmOn: boolean) {
    changeSettings(this.#store, { osrmOn });
    this.#startOver();
  }

  cancel() {
    this.#running?.abort.abort();
    this.#running = undefined;
    this.#show(undefined);
  }

  close() {
    this.cancel();
  }

  /** Does what the state calls for next. */
  follow() {
    const { problem, roads, plan, dragging, solving, stale, legs } = this.#store.state;
    if (this.#running?.job.isOutdated()) this.cancel();
    if (roads) return;
    if (this.isOn !== (legs !== undefined)) this.#redraw();
    if (this.#running || dragging) return;
    if (problem.distancesKm !== this.#table) this.#refresh();
    if (!this.#running && this.isOn && plan && plan !== this.#plan && !solving && !stale) this.#trace(plan);
  }

  #startOver() {
    this.cancel();
    this.#table = undefined;
    this.#plan = undefined;
    this.follow();
  }

  /** Replaces the estimates of moved and new places, within the step that made them. */
  async #refresh() {
    const store = this.#store;
    const { problem } = store.state;
    this.#table = problem.distancesKm;
    store.dismiss(NOTICE);
    if (!problem.distancesKm) return;
    // A failure of the workers is the search's to report.
    const rows = await estimatedRows(store, problem).catch(() => []);
    if (store.state.problem.distancesKm !== problem.distancesKm || this.progress !== undefined) return;
    // A table made of nothing but straight lines is the user's own.
    if (rows.length === 0 || rows.length === problem.distancesKm.length) return;
    const consequence = store.t(
      "Distances to {count} moved or new place are estimates.|Distances to {count} moved or new places are estimates.",
      { count: rows.length },
    );
    if (!this.isOn) return store.notify({ key: NOTICE, kind: "info", text: consequence });
    this.#run({
      work: (osrm, signal) => this.#fetchDistances(new Measurement(osrm, problem, rows), signal, true),
      isOutdated: () => store.state.problem.distancesKm !== problem.distancesKm,
      consequence,
      retry: () => this.#startOver(),
    });
  }

  async #fetchDistances(measurement: Measurement, signal: AbortSignal, merge: boolean) {
    const measured = await measurement.run(signal, (share) => this.#show(share));
    const { distancesKm, durationsMin } = measured;
    // The places may have been edited meanwhile.
    await this.#store.edit(
      (now) =>
        signal.aborted
          ? undefined
          : withEstimates(this.#store, measured, { ...now, distancesKm, durationsMin }),
      { merge, roads: null },
    );
  }

  #trace(plan: Plan) {
    const store = this.#store;
    const { problem } = store.state;
    this.#plan = plan;
    // A server that has just failed is left alone until the user, or a moved place, asks again.
    if (store.state.notices.some(({ key, kind }) => key === NOTICE && kind === "warning")) return;
    this.#run({
      work: async (osrm, signal) => {
        this.#legs.makeRoom();
        for (const route of plan.routes)
          if (await fetchLegs(osrm, this.#legs, problem, route, signal)) this.#redraw();
      },
      isOutdated: () => store.state.plan !== plan || store.state.problem !== problem,
      consequence: store.t(
        "Some routes are drawn as straight lines. Their distances are still those by road.",
      ),
      retry: () => this.#startOver(),
    });
  }

  async #run(job: Job) {
    this.cancel();
    const store = this.#store;
    const abort = new AbortController();
    this.#running = { job, abort };
    try {
      await job.work(new Osrm(settingsOf(store).osrmUrl), abort.signal);
    } catch (error) {
      const actions = [{ label: store.t("Try again"), run: job.retry }];
      const details = [explain(store.t, error)];
      if (!abort.signal.aborted)
        store.notify({ key: NOTICE, kind: "warning", text: job.consequence, details, actions });
    }
    if (abort.signal.aborted) return;
    this.cancel();
    this.follow();
  }

  #show(progress: number | undefined) {
    this.progress = progress;
    this.dispatchEvent(new Event("change"));
  }

  #redraw() {
    this.#store.set({ legs: this.isOn ? (from, to) => this.#legs.between(from, to) : undefined });
  }
}

export const osrmRoadsOf = cached((store: Store) => new OsrmRoads(store));
