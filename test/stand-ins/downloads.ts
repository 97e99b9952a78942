// npm's download counts: point, range, bulk and by version.
import {
  DAY_MS,
  type Day,
  type DayRange,
  dayOf,
  FIRST_COUNTED_DAY,
  isDay,
  lastDays,
  lengthOf,
} from "../../src/model/day.ts";
import type { DailyCounts, Fields } from "../builders/fixture.ts";
import type { Holdings } from "./holdings.ts";
import { decode, errorReply, htmlReply, type RecordedRequest, type Reply } from "./reply.ts";
import { StandIn } from "./stand-in.ts";

const NAMED_PERIODS = new Map([
  ["last-day", 1],
  ["last-week", 7],
  ["last-month", 30],
  ["last-year", 365],
]);
const MAX_BULK_NAMES = 128;
const MAX_BULK_DAYS = 365;
const MAX_MONTHS = 18;

function parsePeriod(period: string, lastDay: Day): DayRange | undefined {
  const days = NAMED_PERIODS.get(period);
  if (days) return lastDays(days, lastDay);
  const [from, to = from] = period.split(":");
  return isDay(from) && isDay(to) && from <= to ? { from, to } : undefined;
}

/** Moves the start forward, silently. */
function clamp({ from, to }: DayRange): DayRange {
  const dayAfter = new Date(Date.parse(to) + DAY_MS);
  const earliest = dayOf(dayAfter.setUTCMonth(dayAfter.getUTCMonth() - MAX_MONTHS));
  return { from: [from, earliest, FIRST_COUNTED_DAY].sort()[2], to };
}

const uncounted = (name: string): Reply => errorReply(404, `package ${name} not found`);

export class DownloadsStandIn extends StandIn {
  wholeRegistry: DailyCounts = () => 1_000_000_000;
  /** A longer bulk address gets 400. The real figure is not published. */
  maxUrlLength = 8192;
  /** One request in two seconds holds; one a second soon does not. */
  protected readonly realRate = { requests: 10, perMs: 20_000 };
  #holdings: Holdings;
  #forbidden: string[][] = [];

  constructor(holdings: Holdings) {
    super();
    this.#holdings = holdings;
  }

  /** Yesterday unless set. Later days read zero. */
  get lastCountedDay(): Day {
    return this.#holdings.counts.lastDay;
  }

  set lastCountedDay(day: string | undefined) {
    this.#holdings.counts.fixedLastDay = day as Day | undefined;
  }

  /** Makes these days read zero for every package and for the whole registry. */
  outage(...days: string[]): void {
    for (const day of days) this.#holdings.counts.outageDays.add(day);
  }

  /** An outage that leaves a share of the counts. */
  undercount(share: number, ...days: string[]): void {
    for (const day of days) this.#holdings.counts.countedShares.set(day, share);
  }

  refill(...days: string[]): void {
    const { outageDays, countedShares } = this.#holdings.counts;
    for (const day of days) for (const marks of [outageDays, countedShares]) marks.delete(day);
  }

  /** Every bulk request that holds all of these names gets 403. */
  forbidBatch(...names: string[]): void {
    this.#forbidden.push(names);
  }

  /** The true sum over a range of any length, for a test to compare with. */
  total(name: string, from: string, to: string): number {
    const daily = this.#holdings.packages.get(name)?.daily;
    if (!daily) throw new Error(`The downloads stand-in has no counts for ${name}.`);
    const range = { from: from < FIRST_COUNTED_DAY ? FIRST_COUNTED_DAY : from, to } as DayRange;
    return this.#holdings.counts.total(daily, range);
  }

  protected answer({ url, path }: RecordedRequest): Reply {
    // Tried on the raw address: here a scoped name needs its slash encoded.
    const byVersion = /^\/versions\/([^/]+)\/last-week$/.exec(url);
    if (byVersion) return this.#versions(decode(byVersion[1]));

    const [, kind, period, names] = /^\/downloads\/(point|range)\/([^/]+)(?:\/(.*))?$/.exec(path) ?? [];
    if (!kind) return errorReply(404, "Not found");
    const range = parsePeriod(period, this.lastCountedDay);
    if (!range) return errorReply(400, "invalid period specified");
    if (range.to < FIRST_COUNTED_DAY) return errorReply(400, "end date > start date");
    if (!names) return { json: this.#figures(kind, range, this.wholeRegistry) };
    if (names.includes(",")) {
      return url.length > this.maxUrlLength ? htmlReply(400) : this.#bulk(kind, range, names.split(","));
    }
    const json = this.#packageFigures(kind, range, names);
    return json ? { json } : uncounted(names);
  }

  #figures(kind: string, asked: DayRange, daily: DailyCounts): Fields {
    const { counts } = this.#holdings;
    const range = clamp(asked);
    const downloads = kind === "point" ? counts.total(daily, range) : counts.series(daily, range);
    return { downloads, start: range.from, end: range.to };
  }

  #packageFigures(kind: string, range: DayRange, name: string): Fields | null {
    const daily = this.#holdings.packages.get(name)?.daily;
    return daily ? { ...this.#figures(kind, range, daily), package: name } : null;
  }

  #bulk(kind: string, range: DayRange, names: string[]): Reply {
    if (names.length > MAX_BULK_NAMES) return errorReply(400, `exceeded max bulk size of ${MAX_BULK_NAMES}`);
    if (lengthOf(range) > MAX_BULK_DAYS) return errorReply(400, `exceeded max days of ${MAX_BULK_DAYS}`);
    if (names.some((name) => name.startsWith("@"))) {
      return errorReply(400, "scoped packages are not supported in bulk lookups");
    }
    if (this.#forbidden.some((batch) => batch.every((name) => names.includes(name)))) return htmlReply(403);
    return { json: Object.fromEntries(names.map((name) => [name, this.#packageFigures(kind, range, name)])) };
  }

  #versions(name: string): Reply {
    const fixture = this.#holdings.packages.get(name);
    if (!fixture || !(fixture.daily || fixture.versionDownloads)) return uncounted(name);
    const week = this.#holdings.counts.recent(fixture.daily, 7);
    const downloads = fixture.versionDownloads?.(week) ?? { [fixture.latest.version]: week };
    return { json: { package: name, downloads } };
  }
}
