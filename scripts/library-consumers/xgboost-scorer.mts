import { equal } from "node:assert/strict";
import { writeFileSync } from "node:fs";
import Scorer from "@pkgstats/xgboost-scorer";

equal(Scorer.name, "Scorer");

const leaves = [
  { nodeid: 1, leaf: 0 },
  { nodeid: 2, leaf: 1 },
];
const tree = { nodeid: 0, split: "age", split_condition: 30, yes: 1, no: 2, missing: 2, children: leaves };

// A path makes the library load the file system.
writeFileSync("model.json", JSON.stringify([tree]));
Scorer.create("model.json").then(async (scorer: Scorer) => {
  equal(await scorer.score({ age: 20 }), 0.5);
  // @ts-expect-error: there is no such method.
  scorer.train;
});
