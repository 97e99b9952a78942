import fc from "fast-check";
import { expect, it } from "vitest";
import { Scorer } from "../src/index.ts";
import { expectClose, scratchFiles, toBatch } from "./support/checks.ts";
import { leafOf, marginOf, shapleyValues } from "./support/reference.ts";
import { anyForest, anyRow, FEATURES, numbered, toDump, toSaved } from "./support/trees.ts";

const RAW = { objective: "reg:squarederror", baseScore: 0, features: FEATURES };
const INDEX = { a: 1, b: 2, c: 3, d: 4 };
const write = scratchFiles();

const bothForms = (trees, options = RAW) =>
  Promise.all([Scorer.create(toDump(trees), INDEX, options), Scorer.create(toSaved(trees, options), INDEX)]);

// Up to 150 rows: full and partial blocks, full and partial lanes.
const anyRows = fc.array(anyRow, { maxLength: 150, size: "max" });
const check = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { numRuns });

it("gives exactly the margins and leaves of a plain walk, by every route", () =>
  check(60, anyForest, anyRows, async (trees, rows) => {
    const margins = rows.map((row) => marginOf(trees, row));
    const withIds = trees.map(numbered);
    const leaves = rows.map((row) => withIds.map((tree) => leafOf(tree, row).id));
    for (const scorer of await bothForms(trees)) {
      expect(await scorer.score(rows)).toEqual(margins);
      expect(rows.map((row) => scorer.scoreSingleInstance(row))).toEqual(margins);
      expect([...scorer.scoreBatch(toBatch(rows, FEATURES), rows.length)]).toEqual(margins);
      expect(rows.map((row) => scorer.leafIndices(row))).toEqual(leaves);
    }
  }));

it("keeps classes apart", () =>
  check(30, anyForest, anyRows, fc.integer({ min: 2, max: 3 }), async (forest, rows, numClass) => {
    const trees = forest.slice(forest.length % numClass);
    const byClass = Array.from({ length: numClass }, (_, own) =>
      trees.filter((_, at) => at % numClass === own),
    );
    const margins = rows.map((row) => byClass.map((own) => marginOf(own, row)));
    const softmax = (row) => row.map((own) => 1 / row.reduce((sum, other) => sum + Math.exp(other - own), 0));
    for (const scorer of await bothForms(trees, { ...RAW, objective: "multi:softprob", numClass })) {
      expect(rows.map((row) => scorer.margin(row))).toEqual(margins);
      expectClose(await scorer.score(rows), margins.map(softmax));
    }
    for (const scorer of await bothForms(trees, { ...RAW, objective: "multi:softmax", numClass })) {
      expect(await scorer.score(rows)).toEqual(margins.map((row) => row.indexOf(Math.max(...row))));
    }
  }));

it("gives contributions that are the Shapley values, and add up to the margin", () =>
  check(60, anyForest, anyRow, async (trees, row) => {
    const expected = shapleyValues(trees, row);
    for (const scorer of await bothForms(trees)) {
      const values = scorer.contributions(row);
      const total = values.reduce((sum, value) => sum + value);
      expectClose(values, expected, 1e-9);
      expectClose(total, scorer.margin(row), 1e-5);
    }
  }));

it("scores rows written as LibSVM as it scores the rows", () =>
  check(30, anyForest, fc.array(anyRow), fc.constantFrom(" ", "\t", " \t "), async (trees, rows, gap) => {
    const pairs = (row) => Object.entries(row).filter(([, value]) => value != null);
    const lines = rows.map((row) =>
      [1, ...pairs(row).map(([name, value]) => `${INDEX[name]}:${value}`)].join(gap),
    );
    const [scorer] = await bothForms(trees);
    expect(await scorer.score(write(lines.join("\n")))).toEqual(rows.map((row) => marginOf(trees, row)));
  }));

function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

const damage = fc.oneof(
  fc.integer({ min: -2, max: 9 }),
  fc.jsonValue({ maxDepth: 1 }),
  fc.constant(undefined),
);

it("refuses a damaged model in its own words, or else scores with it", () =>
  check(400, anyForest, fc.boolean(), fc.nat(), damage, anyRow, async (trees, saved, at, value, row) => {
    const model = structuredClone(saved ? toSaved(trees.slice(0, 2)) : toDump(trees.slice(0, 2)));
    const places = placesIn(model);
    fc.pre(places.length > 0);
    const [parent, key] = places[at % places.length];
    parent[key] = value;
    const outcome = await Scorer.create(model).catch((error) => error);
    if (outcome instanceof Error) expect(outcome.message).toMatch(/^Cannot use the model: /);
    else expect(await outcome.score(row)).not.toBeNaN();
  }));

it("refuses arbitrary bytes in its own words", () =>
  check(
    300,
    fc.constantFrom("", "{", "{L", "{i\x01a[", '{"learner":'),
    fc.uint8Array(),
    async (start, rest) => {
      await expect(Scorer.create(Buffer.from([...Buffer.from(start), ...rest]))).rejects.toThrow(
        /^Cannot (read|use) the model/,
      );
    },
  ));
