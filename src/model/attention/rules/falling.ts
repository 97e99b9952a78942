// Downloads that fall faster than the whole registry's.
import { daysBetween } from "../../day.ts";
import type { DailySeries } from "../../downloads/daily-series.ts";
import { growthOf } from "../../downloads/growth.ts";
import { findSpikes } from "../../downloads/spikes.ts";
import { GROWTH_DAYS, sumOfLast } from "../../search/index-entry.ts";
import { links } from "../../text/links.ts";
import { defineRule, NOTHING, percent } from "../rule.ts";

const FALL = { by: 0.25, fromAtLeast: 1000 };
const WEIGHT = 3;

/** A one-day spike in the earlier period would make an ordinary month look like a fall. */
function withoutSpikes(series: DailySeries): DailySeries {
  const spikes = findSpikes(series).map((day) => daysBetween(series.start, day));
  return { ...series, counts: series.counts.map((count, index) => (spikes.includes(index) ? null : count)) };
}

/** `growth` is that of `series`, and `registryGrowth` the whole registry's over the same length of time. */
function hasFallen(series: DailySeries, growth: number, registryGrowth: number): boolean {
  const isFall = (own: number): boolean => own < 0 && (1 + own) / (1 + registryGrowth) - 1 <= -FALL.by;
  if (!isFall(growth)) return false;
  const usual = withoutSpikes(series);
  const before = sumOfLast(usual, 2 * GROWTH_DAYS) - sumOfLast(usual, GROWTH_DAYS);
  return before >= FALL.fromAtLeast && isFall(growthOf(usual, GROWTH_DAYS) ?? 0);
}

export const falling = defineRule({
  kind: "falling",
  label: "Falling",
  read({ card: { name, counts, growth }, series, registryGrowth }) {
    if (counts === "uncounted") return NOTHING;
    if (counts !== "counted" || !series || series.counts.length < 2 * GROWTH_DAYS || registryGrowth === null)
      return undefined;
    if (!hasFallen(series, growth ?? 0, registryGrowth)) return NOTHING;
    const registry =
      percent(registryGrowth) === "0%"
        ? "held steady"
        : `${registryGrowth < 0 ? "fell" : "grew"} ${percent(registryGrowth)}`;
    const item = {
      id: "falling",
      text: `Downloads fell ${percent(growth ?? 0)} in four weeks, while the registry as a whole ${registry}`,
      weight: WEIGHT,
      action: { label: "See the chart", url: links.package(name, null, { tab: "downloads", range: "3m" }) },
      task: { id: `falling ${name}`, title: `Find out why ${name} is falling` },
    };
    return { value: [item], coverage: "complete" };
  },
});
