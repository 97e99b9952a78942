// Comparisons and scratch files for the scorer's tests.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";

/** Same shape, and each number within `tolerance` × max(1, |expected|). */
export function expectClose(actual, expected, tolerance = 1e-6) {
  const snap = (value, wanted) => {
    if (Array.isArray(value)) return value.map((item, at) => snap(item, wanted?.[at]));
    return Math.abs(value - wanted) <= tolerance * Math.max(1, Math.abs(wanted)) ? wanted : value;
  };
  expect(snap(actual, expected)).toEqual(expected);
}

export function toBatch(rows, features) {
  return new Float32Array(rows.flatMap((row) => features.map((name) => row[name] ?? Number.NaN)));
}

/** Checks every way of scoring against XGBoost's results. */
export async function expectResults(scorer, rows, { predictions, margins, leaves }) {
  const each = (method) => rows.map((row) => scorer[method](row));
  const batch = toBatch(rows, scorer.features);
  expectClose(await scorer.score(rows), predictions);
  expectClose(each("scoreSingleInstance"), predictions);
  expectClose([...scorer.scoreBatch(batch, rows.length)], predictions.flat());
  expectClose(each("margin"), margins);
  expectClose([...scorer.scoreBatch(batch, rows.length, { margin: true })], margins.flat());
  expect(each("leafIndices")).toEqual(leaves);
}

export function expectContributions(scorer, rows, expected) {
  const actual = rows.map((row) => scorer.contributions(row));
  expectClose(actual, expected, 1e-5);
}

/** Returns a function that writes a file and gives its path. The files go when the tests end. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "xgboost-scorer-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  let count = 0;
  return (content) => {
    const path = join(folder, String(count++));
    writeFileSync(path, content);
    return path;
  };
}
