// ecli-parser beside its original, on made-up identifiers.
import original from "ecli-parser";
import { create, explain, findAll, normalize, test } from "../../packages/ecli-parser/src/index.ts";
import type { Benchmark } from "../result.ts";
import { growth, race } from "./timing.ts";

const COURTS = ["NL:HR", "de:BVerfG", "EU:C", "FR:CCASS", "NLD:HR"];
const identifiers = Array.from(
  { length: 1000 },
  (_, index) => `ECLI:${COURTS[index % COURTS.length]}:${1950 + (index % 70)}:AB${index * 7919}.1`,
);
const shortened = identifiers.map((text, index) =>
  text
    .split(":")
    .slice((index % 4) + (index % 7 === 0 ? 1 : 0))
    .join(":"),
);
const lenient = { lenient: true, country: "DE", court: "BGH", year: 2020 };

export const run: Benchmark = async () => [
  race({ name: "ecli-parser: test", inputs: identifiers, ours: test, original: original.test }),
  race({
    name: "ecli-parser: normalize",
    inputs: identifiers,
    ours: normalize,
    original: original.normalize,
  }),
  race({
    name: "ecli-parser: strict parse",
    inputs: identifiers,
    ours: create(),
    original: original.create(),
  }),
  race({
    name: "ecli-parser: lenient parse",
    inputs: shortened,
    ours: create(lenient),
    original: original.create(lenient),
  }),
  growth("ecli-parser: findAll and explain on near misses", (size) => {
    const text = `ECLI:NL:HR:2020:1${".".repeat(size)}x ${"ECLI:NL:".repeat(size)}`;
    return () => [findAll(text), explain(text)];
  }),
];
