import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { describeWithShared } from "../../../test/support/machine.ts";
import { sharedPath } from "../../../test/support/shared-path.ts";
import { Scorer } from "../src/index.ts";
import { expectClose, expectContributions, expectResults } from "./support/checks.ts";

const CASES = {
  "binary-indicator": [],
  "binary-logistic": ["model.ubj"],
  "binary-logistic-base": ["model-v3-layout.json"],
  categorical: [],
  "count-poisson": [],
  dart: ["model-v3-layout.json"],
  "multi-softprob": ["model-v3-layout.json"],
  "rank-pairwise": [],
  "reg-squarederror": [],
};

const pathOf = (name) => sharedPath(`libraries/vectors/xgboost/${name}`);
const read = (name) => JSON.parse(readFileSync(pathOf(name), "utf8"));
const unpack = (name) => gunzipSync(readFileSync(pathOf(name)));

describeWithShared("XGBoost's reference results", () => {
  const forms = Object.entries(CASES).flatMap(([name, extra]) =>
    ["dump.json", "model.json", ...extra].map((file) => [name, file]),
  );

  it.each(forms)("%s from %s", async (name, file) => {
    const expected = read(`${name}/expected.json`);
    const rows = read(`${name}/rows.json`);
    const { objective, baseScore, numClass, numParallelTree, treeWeights } = expected;
    const options =
      file === "dump.json" ? { objective, baseScore, numClass, numParallelTree, treeWeights } : {};
    const scorer = await Scorer.create(
      pathOf(`${name}/${file}`),
      pathOf(`${name}/feature_index.json`),
      options,
    );

    expect(scorer.features).toEqual(expected.features);
    await expectResults(scorer, rows, expected);
    expectClose(await scorer.score(pathOf(`${name}/rows.libsvm`)), expected.predictions);
    if (expected.contribs && file !== "dump.json") {
      expectContributions(scorer, rows.slice(0, expected.contribs.length), expected.contribs);
    }
  });

  it.each(["bench-model.json.gz", "bench-dump.json.gz"])("the benchmark rows from %s", async (file) => {
    const { rows, predictions } = JSON.parse(unpack("bench-rows.json.gz").toString());
    const scorer = await Scorer.create(unpack(file));
    const values = Float32Array.from(rows.flat(), (value) => value ?? Number.NaN);
    expectClose([...scorer.scoreBatch(values, rows.length)], predictions);
  });
});
