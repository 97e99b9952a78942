// The downloads service: daily counts, and last week's counts by version.

import { addDays, type DayRange, daysBetween, isDay, lengthOf } from "../model/day.ts";
import type { DailySeries } from "../model/downloads/daily-series.ts";
import { countOf, fieldsOf, isFields, textOf } from "../model/loose.ts";
import type { PackageName } from "../model/package/names.ts";
import { inBatches } from "../model/paging.ts";
import type { Urgency } from "../runtime/flights.ts";
import { unexpectedReply } from "./reply.ts";
import type { Service } from "./service.ts";
import { UpstreamError } from "./upstream-error.ts";

/** The longest ranges that the service answers in full. */
export const LONGEST_RANGE = { single: 540, bulk: 365 };
export const LARGEST_BULK = 128;

// A long address, and some combinations of names, are refused every time.
const REFUSALS = [400, 403, 414];
// With more single names refused than this, the service is refusing everything.
const MOST_REFUSED_NAMES = 2;

/** `null` for a package that the service has not counted. A name of a batch that it refuses is absent. */
export type CountsByName = Map<PackageName, DailySeries | null>;

export interface Downloads {
  /** The whole registry's last year, which ends on the last day that the service has processed. */
  registryYear(urgency: Urgency): Promise<DailySeries>;
  /** One package's last week, which ends on the same day. `null` if it has not been counted. */
  lastWeek(name: PackageName, urgency: Urgency): Promise<DailySeries | null>;
  registryRange(range: DayRange, urgency: Urgency): Promise<DailySeries>;
  /** One name, or up to `LARGEST_BULK` unscoped ones. */
  range(names: readonly PackageName[], range: DayRange, urgency: Urgency): Promise<CountsByName>;
  byVersion(name: PackageName, urgency: Urgency): Promise<[version: string, downloads: number][] | null>;
}

/** Days that the reply leaves out within its own range had no downloads. */
function readSeries(raw: unknown): DailySeries | null {
  const { start, end, downloads } = fieldsOf(raw);
  if (!isDay(start) || !isDay(end) || end < start || !Array.isArray(downloads)) return null;
  const counts = new Array<number>(lengthOf({ from: start, to: end })).fill(0);
  for (const point of downloads) {
    const { day, downloads: value } = fieldsOf(point);
    const count = countOf(value);
    const index = typeof day === "string" ? daysBetween(start, day as typeof start) : Number.NaN;
    if (count === null || !Number.isInteger(index)) return null;
    if (index >= 0 && index < counts.length) counts[index] = count;
  }
  return { start, counts };
}

export function createDownloads(base: string, service: Service): Downloads {
  const get = (
    path: string,
    urgency: Urgency,
    absent?: number[],
    about?: readonly string[],
  ): Promise<unknown> => service.json({ url: `${base}/${path}`, about }, urgency, absent);

  /** The service moves the dates of a range that it finds too long, without saying so. */
  function exactly(raw: unknown, range?: DayRange): DailySeries {
    const series = readSeries(raw);
    const moved =
      series &&
      range &&
      (series.start !== range.from || addDays(series.start, series.counts.length - 1) !== range.to);
    if (!series || moved) throw unexpectedReply(service.label);
    return series;
  }

  async function range(all: readonly PackageName[], days: DayRange, urgency: Urgency): Promise<CountsByName> {
    const counts: CountsByName = new Map();
    const path = `downloads/range/${days.from}:${days.to}`;
    let refused = 0;

    async function askForOne(name: PackageName): Promise<void> {
      try {
        const raw = await get(`${path}/${name}`, urgency, [404], [name]);
        counts.set(name, raw === undefined ? null : exactly(raw, days));
      } catch (error) {
        const ofThisName = error instanceof UpstreamError && ["denied", "bad-reply"].includes(error.failure);
        if (!ofThisName || all.length === 1 || ++refused > MOST_REFUSED_NAMES) throw error;
      }
    }

    async function ask(names: readonly PackageName[]): Promise<void> {
      if (names.length === 1) return askForOne(names[0] as PackageName);
      const raw = await get(`${path}/${names.join(",")}`, urgency, REFUSALS, names);
      if (raw === undefined) {
        for (const half of inBatches(names, Math.ceil(names.length / 2))) await ask(half);
        return;
      }
      const byName = fieldsOf(raw);
      for (const name of names) counts.set(name, byName[name] === null ? null : exactly(byName[name], days));
    }

    await ask(all);
    return counts;
  }

  return {
    range,
    registryYear: async (urgency) => exactly(await get("downloads/range/last-year", urgency)),
    async lastWeek(name, urgency) {
      const raw = await get(`downloads/range/last-week/${name}`, urgency, [404], [name]);
      return raw === undefined ? null : exactly(raw);
    },
    registryRange: async (days, urgency) =>
      exactly(await get(`downloads/range/${days.from}:${days.to}`, urgency), days),
    async byVersion(name, urgency) {
      const raw = await get(`versions/${name.replace("/", "%2F")}/last-week`, urgency, [404], [name]);
      if (raw === undefined) return null;
      const { downloads } = fieldsOf(raw);
      if (!isFields(downloads)) throw unexpectedReply(service.label);
      return Object.entries(downloads).map(([version, count]) => [
        textOf(version) ?? "",
        countOf(count) ?? 0,
      ]);
    },
  };
}
