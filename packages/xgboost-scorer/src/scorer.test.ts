import { tmpdir } from "node:os";
import { describe, expect, it } from "vitest";
import { expectClose, scratchFiles } from "../test/support/checks.ts";
import { leaf, split, toDump, toSaved } from "../test/support/trees.ts";
import Scorer from "./index.ts";

const write = scratchFiles();
const RAW = { objective: "reg:squarederror", baseScore: 0 };
const stump = (name = "a", missing = "yes") => toDump([split(name, 0.1, leaf(-1), leaf(1), missing)]);
const raw = (dump, index = undefined, options = {}) => Scorer.create(dump, index, { ...RAW, ...options });

describe("the original's interface", () => {
  it("scores a dump as binary:logistic, from paths or from values", async () => {
    for (const pass of [(value) => value, (value) => write(JSON.stringify(value))]) {
      const scorer = await Scorer.create(pass(stump()), pass({ a: 7 }));
      expect({ ...scorer }).toEqual({ model: stump(), reverseFeatureIndex: { 7: "a" } });
      expectClose(await scorer.score({ a: 1, unknown: "text" }), 0.7310586);
      expectClose(await scorer.score([{ a: 1 }, { a: 0 }]), [0.7310586, 0.2689414]);
      expectClose(await scorer.score(write("0 7:1 8:0\n1 7:0\n")), [0.7310586, 0.2689414]);
      expect(await scorer.score([])).toEqual([]);
    }
  });

  it.each([1, true, undefined, null])("rejects %s as input", async (input) => {
    await expect((await raw(stump())).score(input)).rejects.toThrow("score takes a row");
  });

  it("rejects a LibSVM file without a feature index, and one that it cannot read", async () => {
    await expect((await raw(stump())).score(write("0 1:1"))).rejects.toThrow("needs a feature index");
    const scorer = await raw(stump(), { a: 1 });
    await expect(scorer.score("/no/such/file")).rejects.toMatchObject({ code: "ENOENT" });
    await expect(scorer.score(tmpdir())).rejects.toThrow(tmpdir());
  });

  it("throws without a model, and follows a model that is assigned", () => {
    const scorer = new Scorer();
    expect(() => scorer.scoreSingleInstance({})).toThrow("no model");
    scorer.model = [];
    expect(scorer.scoreSingleInstance({})).toBe(0.5);
    scorer.model = stump();
    expect(scorer.margin({})).toBe(-1);
  });
});

describe("values", () => {
  it("compares as float32", async () => {
    const scorer = await raw(toDump([split("a", 0.300000012, leaf(-1), leaf(1))]));
    expect(await scorer.score([{ a: 0.3 }, { a: 0.29999998 }])).toEqual([1, -1]);
  });

  it("takes the default branch for null, undefined and NaN, but not for zero", async () => {
    const rows = [{}, { a: null }, { a: undefined }, { a: Number.NaN }, { a: 0 }];
    expect(await (await raw(stump("a", "no"))).score(rows)).toEqual([1, 1, 1, 1, -1]);
    expect(await (await raw(stump("a", "yes"))).score(rows)).toEqual([-1, -1, -1, -1, -1]);
  });

  it("takes yes at an indicator whenever the feature is present", async () => {
    const { split_condition, missing, ...indicator } = stump()[0];
    const rows = [{ a: 1 }, { a: 0 }, { a: -Infinity }, { a: null }, {}];
    expect(await (await raw([indicator])).score(rows)).toEqual([-1, -1, -1, 1, 1]);
  });

  it("converts numeric strings, booleans and bigints, and names anything else", async () => {
    const scorer = await raw(stump("a", "no"));
    expect(await scorer.score([{ a: " 0 " }, { a: "2e0" }, { a: false }, { a: 0n }])).toEqual([
      -1, 1, -1, -1,
    ]);
    await expect(scorer.score([{}, { a: "" }])).rejects.toThrow('The row at index 1 has "" for "a"');
    await expect(scorer.score([[1]])).rejects.toThrow("The row at index 0 must be an object");
    await expect(scorer.score(new Map([["a", 1]]))).rejects.toThrow("is a collection");
  });

  it.each(["constructor", "__proto__"])("treats a feature named %s like any other", async (name) => {
    const scorer = await raw(stump(name, "no"), { [name]: 1 });
    expect(await scorer.score([{}, { [name]: 0 }])).toEqual([1, -1]);
    expect(await scorer.score(write("0\n0 1:0"))).toEqual([1, -1]);
  });

  it("lets a row's getter use the same scorer", async () => {
    const scorer = await raw(stump());
    const derived = Object.defineProperty({}, "a", { get: () => scorer.scoreSingleInstance({ a: 0 }) });
    expect(await scorer.score([{ a: 1 }, derived])).toEqual([1, -1]);
  });
});

describe("saved models", () => {
  it("starts each class from its own base score", async () => {
    const options = { objective: "multi:softprob", numClass: 2, baseScore: "[5E-1,-2E0]" };
    expect((await Scorer.create(toSaved([leaf(1), leaf(1)], options))).margin({})).toEqual([1.5, -1]);
  });

  it("takes boolean flags, and passes over pruned nodes", async () => {
    const model = toSaved([split("a", 1, leaf(-1), leaf(1))]);
    const [tree] = model.learner.gradient_booster.model.trees;
    tree.default_left = tree.default_left.map(Boolean);
    for (const list of Object.values(tree)) if (list.length > 0) list.push(2 ** 31);
    expect(await (await Scorer.create(model)).score({})).toBe(-1);
  });
});

describe("batches", () => {
  it("takes a dump's column order from the option, from numbered names or from the index", async () => {
    expect((await raw(stump(), { a: 1 }, { features: ["x", "a"] })).features).toEqual(["x", "a"]);
    expect((await raw(stump("f2"))).features).toEqual(["f0", "f1", "f2"]);
    const scorer = await raw(stump(), { a: 10, x: 9 });
    expect([...scorer.scoreBatch(Float32Array.of(1, 0, 0, 1), 2)]).toEqual([-1, 1]);
  });

  it("does not guess the order", async () => {
    for (const scorer of [await raw(stump()), await raw(stump(), { x: 1 })]) {
      expect(() => scorer.scoreBatch(Float32Array.of(1), 1)).toThrow("Pass the option features");
    }
  });

  it("refuses values of the wrong type or number", async () => {
    const scorer = await raw(stump("f1"));
    expect(() => scorer.scoreBatch([1, 2], 1)).toThrow("must be a Float32Array");
    expect(() => scorer.scoreBatch(new Float32Array(2))).toThrow("row count");
    expect(() => scorer.scoreBatch(new Float32Array(6), 2)).toThrow("need 4 values, but the batch has 6");
  });
});

describe("contributions", () => {
  it("says how to get the covers that a plain dump lacks", async () => {
    const scorer = await raw([{ ...stump()[0], cover: undefined }]);
    expect(() => scorer.contributions({})).toThrow("with_stats=True");
  });

  it("copes with a leaf that no training row reached", async () => {
    const scorer = await raw(toDump([split("a", 1, leaf(5, 0), leaf(2, 3))]));
    expect(scorer.contributions({ a: 0 })).toEqual([3, 2]);
    expect(scorer.contributions({ a: 1 })).toEqual([0, 2]);
  });

  it("refuses a tree past its depth limit, which still scores", async () => {
    let tree = { nodeid: 0, leaf: 7 };
    for (let id = 2; id <= 40_000; id += 2) {
      tree = {
        nodeid: id,
        split: "a",
        yes: id - 2,
        no: id - 1,
        children: [tree, { nodeid: id - 1, leaf: 0 }],
      };
    }
    const scorer = await raw([tree]);
    expect(await scorer.score({ a: 1 })).toBe(7);
    expect(() => scorer.contributions({})).toThrow("at most 1000 deep, not 20000");
  });
});
