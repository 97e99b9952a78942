// What the tests of downloads read from pages and from the stand-in.
import { dayNumber } from "../../src/model/day.ts";
import type { Viewer } from "../support/viewer.ts";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

/** Counts that differ from day to day, and are sometimes truly zero. */
export const uneven = (seed: number) => (day) => ((dayNumber(day) * 7919 + seed * 104_729) % 23) * seed;

/** The page once nothing is loading behind it. */
export async function settledPage(viewer: Viewer, path: string) {
  await viewer.page(path);
  await viewer.settle();
  return viewer.page(path);
}

export const rowsOf = (table): string[][] =>
  [...table.querySelectorAll("tbody tr")].map((row) =>
    [...row.children].map((cell) => cell.textContent.trim()),
  );

/** The data table of the page's large chart. */
export const chartRows = ({ document }): string[][] => rowsOf(document.querySelector(".panel .chart table"));

export const chartLines = ({ document }): string[] =>
  [...document.querySelectorAll(".panel .chart thead th")].slice(1).map((cell) => cell.textContent);

/** Requests for packages' daily counts, as `from:to/names`. */
export const rangesAsked = ({ up }: Viewer): string[] =>
  up.downloads.requests.flatMap(({ path }) => /^\/downloads\/range\/([\d:-]+\/.+)$/.exec(path)?.[1] ?? []);
