// sound beside its original, on a made-up sign-up form.
import original from "sound";
import ours, { type Schema } from "../../packages/sound/src/index.ts";
import type { Benchmark, Result } from "../result.ts";
import { growth, race } from "./timing.ts";

function signUp(sound: typeof ours): Schema {
  return {
    username: sound()
      .isRequired()
      .isString()
      .toTrim()
      .toLowerCase()
      .isMatch(/^[a-z0-9]{4,16}$/),
    password: sound("Password").isRequired().isString().isMinLen(8).isMaxLen(100),
    age: sound().toInteger().isMinVal(18).hasDefault(18),
    plan: sound().isEnum(["free", "team"]),
    site: sound().isUrl(),
    terms: sound().isRequired().toBoolean().isEqual(true),
  };
}

const valid = Array.from({ length: 200 }, (_, index) => ({
  username: ` User${index} `,
  password: `correct horse ${index}`,
  age: index % 3 === 0 ? "" : String(20 + index),
  plan: index % 2 === 0 ? "free" : "team",
  site: `https://example.com/${index}`,
  email: `user${index}@example.com`,
  terms: "on",
}));
const invalid = valid.map((form) => ({ ...form, password: "short", age: "12", terms: "" }));

function raceSchema(name: string, inputs: object[], build: (sound: typeof ours) => Schema): Result {
  const [ourSchema, originalSchema] = [build(ours), build(original)];
  return race({
    name: `sound: ${name}`,
    inputs,
    ours: (input) => ours.validate(input, ourSchema),
    original: (input) => original.validate(input, originalSchema),
  });
}

export const run: Benchmark = async () => [
  raceSchema("a valid form", valid, signUp),
  raceSchema("a form with three faults", invalid, signUp),
  raceSchema("an email address", valid, (sound) => ({ email: sound().isEmailAddress() })),
  race({
    name: "sound: building the schema for each form",
    inputs: valid,
    ours: (input) => ours.validate(input, signUp(ours)),
    original: (input) => original.validate(input, signUp(original)),
  }),
  growth("sound: long hosts and arrays", (size) => {
    const host = `${"a.".repeat(size)} `;
    const input = { url: `http://${host}`, domain: host, list: Array(size).fill("a") };
    const schema = { url: ours().isUrl(), domain: ours().isDomain(), list: ours().isArray(ours().isToken()) };
    return () => ours.validate(input, schema);
  }),
];
