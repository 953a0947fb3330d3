/** Gets a scenario's own roads, and keeps its tables, its drawn routes and its background on them. */

import { explain, Failure } from "../../../js/api/failure.ts";
import {
  fetchRoads,
  type Network,
  type PlaceWarning,
  readRoads,
  type Size,
  type Watch,
} from "../../../js/api/roads/index.ts";
import { kindOfRow, placesOf, withoutTables } from "../../../js/api/roads/places.ts";
import type { Problem } from "../../../js/api/types.ts";
import { cached } from "../../state/lookup.ts";
import { inputErrors } from "../../state/screen.ts";
import type { Place, StoredRoads } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { backgroundOf } from "./background.ts";
import { Routing, roadsUrls } from "./routing.ts";
import { settingsOf } from "./settings.ts";

const NOTICE = "own-roads";
/** An edit waits for the rows of this many new places. For more, the tables are measured anew, with a Cancel. */
const MOST_ROWS_IN_AN_EDIT = 30;
const MOST_NAMED = 5;

export interface Job {
  text: string;
  /** Absent while nobody knows how much is left. */
  share?: number;
  abort: AbortController;
  /** Which problem it is for. */
  opened: number;
}

/** Sends a `change` event whenever its job or its warnings change. */
export class OwnRoads extends EventTarget {
  job?: Job;
  warnings: (Place & PlaceWarning)[] = [];
  readonly #store: Store;
  #routing?: Routing;
  /** What was last seen to, so that a failure or a cancel is not repeated until something changes. */
  #seen: { routing?: Routing; problem?: Problem; plan?: unknown; unmeasured?: Problem } = {};
  /** The places that a notice has named, once one may. */
  #named?: Set<string>;
  #isFollowing = false;

  constructor(store: Store) {
    super();
    this.#store = store;
  }

  openFile(file: File, isMadeUp?: true) {
    const text = this.#store.t("Reading {file}", { file: file.name });
    const { problem } = this.#store.state;
    return this.#get(
      text,
      (watch) => readRoads(file, problem, { ...watch, ...roadsUrls(this.#store) }),
      file.name,
      isMadeUp,
    );
  }

  download() {
    const store = this.#store;
    const server = settingsOf(store).overpassUrl || undefined;
    const onDownload = (bytes: number) =>
      this.#tell({ text: store.t("Downloading: {size} MB", { size: store.format.number(bytes / 1e6, 1) }) });
    return this.#get(store.t("Waiting for the server"), (watch) =>
      fetchRoads(store.state.problem, { ...watch, ...roadsUrls(store), server, onDownload }),
    );
  }

  /** Measures all distances again, as for another size of machine. */
  measure(size?: Size, merge = false) {
    const { roads } = this.#store.state;
    if (roads)
      return this.#run("", (watch) => this.#measure(size ? { ...roads, size } : roads, watch, merge));
    return undefined;
  }

  /** Completes an edit of a problem that has roads. */
  amend(before: Problem, after: Problem) {
    const [routing, known] = [
      this.#current(),
      new Set(placesOf(before).map(({ location }) => `${location}`)),
    ];
    const isSame = after.distancesKm === before.distancesKm;
    const added = placesOf(after).filter(({ location }) => !known.has(`${location}`));
    return !routing || (isSame && added.length > MOST_ROWS_IN_AN_EDIT)
      ? withoutTables(after)
      : routing.carry(before, after);
  }

  /** Resolves when every leg of the plan is in the state. */
  async traceAll() {
    const [routing, { problem, plan }] = [this.#current(), this.#store.state];
    if (!routing || !plan) return;
    await routing.trace(problem, plan);
    this.#store.set({ legs: routing.legs() });
  }

  cancel() {
    this.job?.abort.abort();
    this.job = undefined;
    this.#tell();
  }

  /** Ends the worker. */
  close() {
    this.cancel();
    this.#replace(undefined);
  }

  /** Does what the state calls for, one thing at a time. */
  async follow() {
    const store = this.#store;
    if (this.job && this.job.opened !== store.state.opened) this.cancel();
    if (this.#isFollowing) return;
    this.#isFollowing = true;
    for (let routing = this.#current(); routing; routing = this.#current()) {
      try {
        if (!(await this.#step(routing))) break;
      } catch (error) {
        // A router that was replaced or cancelled rejects what it had in hand.
        if (routing === this.#routing && (error as Error).name !== "AbortError")
          this.#report(error, store.t("The roads cannot be drawn. The plan is not affected."));
      }
    }
    this.#isFollowing = false;
  }

  /** Says whether there was anything to do. */
  async #step(routing: Routing) {
    const [store, seen] = [this.#store, this.#seen];
    const { problem, plan, dragging } = store.state;
    const isCurrent = () => routing === this.#routing;
    if (seen.routing !== routing) {
      this.#seen = { routing };
      const drawing = await routing.router.drawing();
      if (isCurrent()) store.set({ background: backgroundOf(store, drawing, routing.roads) });
    } else if (!problem.distancesKm && seen.unmeasured !== problem && !this.job && !dragging) {
      seen.unmeasured = problem;
      this.measure(undefined, true);
    } else if (seen.problem !== problem && !dragging) {
      [seen.problem, seen.plan] = [problem, undefined];
      await this.#lookAtPlaces(routing, problem);
    } else if (plan && seen.plan !== plan) {
      seen.plan = plan;
      await routing.trace(problem, plan, () => {
        if (isCurrent()) store.set({ legs: routing.legs() });
        return isCurrent() && store.state.plan === plan;
      });
    } else return false;
    return true;
  }

  async #lookAtPlaces(routing: Routing, problem: Problem) {
    const [store, entrances, centers] = [
      this.#store,
      await routing.entrances(problem),
      problem.centers.length,
    ];
    if (routing !== this.#routing) return;
    const withBoundary = problem.fields.flatMap(({ id, boundary }, at) => {
      const location = boundary && entrances[centers + at]?.location;
      return location ? [[id, location] as const] : [];
    });
    store.set({ entrances: new Map(withBoundary) });
    this.warnings = placesOf(problem).flatMap(({ id }, row) => {
      const warning = entrances[row]?.warning;
      return warning ? [{ ...warning, kind: kindOfRow(problem, row), id }] : [];
    });
    // A scenario that comes back from storage has been told of its places before.
    const news = this.warnings.filter(({ kind, id }) => this.#named?.has(kind + id) === false);
    this.#named = new Set(this.warnings.map(({ kind, id }) => kind + id));
    if (this.warnings.length === 0) store.dismiss("far-places");
    if (news.length > 0) {
      const text = store.t("{count} place is far from the roads.|{count} places are far from the roads.", {
        count: news.length,
      });
      store.notify({
        key: "far-places",
        kind: "warning",
        text,
        details: news.slice(0, MOST_NAMED).map(store.say),
      });
    }
    this.#tell();
  }

  /** The router on the state's roads, if it has any. */
  #current() {
    const { roads, problem } = this.#store.state;
    const wanted = problem.coordinates === "wgs84" ? roads : undefined;
    if (wanted !== this.#routing?.roads) this.#replace(wanted && new Routing(this.#store, wanted));
    return this.#routing;
  }

  #replace(routing: Routing | undefined) {
    const old = this.#routing;
    if (old === routing) return;
    old?.router.dispose();
    [this.#routing, this.warnings, this.#named] = [routing, [], undefined];
    this.#store.dismiss("far-places");
    if (old) this.#store.set({ legs: undefined, background: undefined, entrances: undefined });
    this.#tell();
  }

  #get(text: string, read: (watch: Watch) => Promise<Network>, source?: string, isMadeUp?: true) {
    const size = this.#store.state.roads?.size ?? settingsOf(this.#store).size;
    return this.#run(
      text,
      async (watch) => this.#measure({ network: await read(watch), size, isMadeUp }, watch, isMadeUp),
      source,
    );
  }

  /** Nothing changes until the tables are whole. They then come with their roads, in one step to undo. */
  async #measure(roads: StoredRoads, watch: Watch, merge?: boolean) {
    const store = this.#store;
    this.#tell({ text: store.t("Measuring the distances"), share: 0 });
    const [routing, { opened }] = [new Routing(store, roads), store.state];
    try {
      const change = await routing.measure(store.state.problem, watch);
      // The edit makes these the state's roads, and the router that has them in hand is to be theirs at once.
      const stop = store.subscribe(["roads", "problem"], () => {
        if (store.state.roads !== roads) return;
        this.#replace(routing);
        this.#named = new Set();
      });
      const isWanted = () => !watch.signal?.aborted && store.state.opened === opened;
      await store.edit((now) => (isWanted() ? change(now) : undefined), { roads, merge }).finally(stop);
    } finally {
      if (this.#routing !== routing) routing.router.dispose();
    }
  }

  async #run(text: string, work: (watch: Watch) => Promise<void>, source?: string) {
    const store = this.#store;
    this.cancel();
    store.dismiss(NOTICE);
    const job: Job = { text, abort: new AbortController(), opened: store.state.opened };
    this.job = job;
    this.#tell();
    try {
      await work({
        signal: job.abort.signal,
        onProgress: (share) => this.job === job && this.#tell({ share }),
      });
    } catch (error) {
      const failure = source
        ? store.t("{file} gives no road distances. Nothing was changed.", { file: source })
        : store.t("No new road distances. Nothing was changed.");
      if (!job.abort.signal.aborted) this.#report(error, failure);
    }
    if (this.job !== job) return;
    this.job = undefined;
    this.#tell();
    this.follow();
  }

  #report(error: unknown, text: string) {
    const store = this.#store;
    const details = error instanceof Failure ? [explain(store.t, error)] : inputErrors(error)?.map(store.say);
    store.report(error, { key: NOTICE, text, ...(details && { details }) });
  }

  #tell(news?: Partial<Job>) {
    if (this.job) Object.assign(this.job, news);
    this.dispatchEvent(new Event("change"));
  }
}

export const ownRoadsOf = cached((store: Store) => new OwnRoads(store));
