// For `npm run sample`: a catalogue for the home page's button to import, and a lookalike of the flagship.
import { DAY_MS, dayOf } from "../../src/model/day.ts";
import { aCatalogue } from "../builders/catalogue.ts";
import { aPackage } from "../builders/package.ts";
import type { Upstreams } from "../stand-ins/upstreams.ts";

export const LOOKALIKE = "fernwcik";

const UNMET = ["alder", "birch", "cedar", "hazel", "larch", "maple", "rowan", "willow"].flatMap((tree) =>
  ["queue", "cache", "logger"].map((job) => ({
    name: `${tree}-${job}`,
    description: `A made-up ${job} for ${tree} trees`,
  })),
);

export function addSampleCatalogue(up: Upstreams, now: number): void {
  const counts = Object.fromEntries(UNMET.map(({ name }, index) => [name, 1000 * 3 ** (index % 9) + index]));
  up.add(
    aCatalogue(counts, `2.${dayOf(now - 40 * DAY_MS).replaceAll("-", "")}.0`),
    aPackage(LOOKALIKE).description("A made-up name that is one slip from a popular one.").daily(1),
    UNMET.map(({ name, description }) =>
      aPackage(name).description(description).manifest({ license: "MIT" }).hiddenFromSearch(),
    ),
  );
}
