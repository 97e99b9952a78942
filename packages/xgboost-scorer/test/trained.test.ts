// fixtures/train.py made these models, and XGBoost itself gave the results.
import { readFileSync } from "node:fs";
import { describe, it } from "vitest";
import { Scorer } from "../src/index.ts";
import { expectContributions, expectResults } from "./support/checks.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const { rows, cases } = JSON.parse(fixture("trained.json").toString());

async function expectAll(scorer, expected) {
  await expectResults(scorer, rows, expected);
  expectContributions(scorer, rows, expected.contribs);
}

describe.each(Object.keys(cases))("%s", (name) => {
  const { saved, dump, options } = cases[name];

  it("agrees with XGBoost as a saved model", async () => {
    await expectAll(await Scorer.create(Buffer.from(saved)), cases[name]);
  });

  it("agrees with XGBoost as a dump", async () => {
    await expectAll(await Scorer.create(dump, undefined, options), cases[name]);
  });

  it("lets the dump's options stand beside the saved model", async () => {
    await expectAll(await Scorer.create(Buffer.from(saved), undefined, options), cases[name]);
  });
});

it("reads XGBoost's UBJSON from an ArrayBuffer, and from a view into a larger one", async () => {
  const bytes = new Uint8Array(fixture("small.ubj"));
  const padded = new Uint8Array([0, ...bytes, 0]);
  for (const source of [bytes.buffer, new DataView(padded.buffer, 1, bytes.length)]) {
    await expectAll(await Scorer.create(source), cases.categorical);
  }
});

it.each(["beside", "inside"])("finds dart weights %s the model of a booster named gbtree", async (place) => {
  const model = JSON.parse(cases.dart.saved);
  const { gbtree, weight_drop } = model.learner.gradient_booster;
  Object.assign(place === "beside" ? gbtree : gbtree.model, { weight_drop });
  model.learner.gradient_booster = gbtree;
  await expectAll(await Scorer.create(model), cases.dart);
});
