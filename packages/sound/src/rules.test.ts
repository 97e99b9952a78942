import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeWithShared } from "../../../test/support/machine.ts";
import { readVectors } from "../../read-vectors.ts";
import sound from "./index.ts";

const chain = (calls) => calls.reduce((constraint, [rule, ...args]) => constraint[rule](...args), sound());
const check = (call, x) => sound.validate({ x }, { x: chain([call]) });
const stubborn = JSON.parse('{"toString": 1, "valueOf": 1}');

// Each row: the call, values that pass, values that fail.
const TESTS = [
  [["isString"], ["a"], [1, ["a"]]],
  [["isInteger"], [0, 1e21], [1.5, "1", 1 / 0]],
  [["isFloat"], [1, 1 / 0], [Number.NaN, "1"]],
  [["isBoolean"], [false], [0]],
  [
    ["isDate"],
    [new Date(0), runInNewContext("new Date(0)"), "2000-02-29"],
    [new Date("?"), "1900-02-29", {}, 1],
  ],
  [["isObject"], [{}, Object.create(null), runInNewContext("({})")], [[], new Date(0), new Map()]],
  [["isArray"], [[]], [{ length: 0 }]],
  [["isEqual", 1], [1], ["1"]],
  [
    ["isMinVal", 2],
    [2, "3"],
    [1, "abc", stubborn, Symbol("3")],
  ],
  [["isMaxVal", 2], [2], [3, "abc"]],
  [["isGreaterThan", new Date(5)], [new Date(6)], [new Date(5)]],
  [["isLessThan", 2], [1], [2, Number.NaN]],
  [
    ["isMinLen", 2],
    ["ab", [1, 2]],
    ["a", 123, { length: 5 }],
  ],
  [["isMaxLen", 2], ["ab"], ["abc", 1]],
  [
    ["isEnum", ["a", 6]],
    ["a", 6, "6"],
    ["A", ["a"], "constructor"],
  ],
  [["isNotEmpty"], [" a"], [" \n", 1]],
  [
    ["isMatch", /a/g],
    ["a", "a", "ba"],
    ["b", ["a"]],
  ],
  [["isMatch", /a/y], ["a", "a"], ["ba"]],
  [["isToken"], ["a", "a--1"], ["-a", "a-", "A", "a\n"]],
  [
    ["isUrl"],
    ["http://a.b", "https://a-.b-2.example:80?q", "https://a.example#x", "http://a.example/..-"],
    ["HTTP://a.b", "http://a", "http://a..b", "http://a.-b.c", "http://a.b1", "http://a.b:", "http://a.b/ c"],
  ],
  [["isDomain"], ["a.bc", "1-a.B.example"], ["a", "a.b", "a-.bc", "a.-b.cd", "a..bc", "a.bc.", "é.bc"]],
  [
    ["isEmailAddress"],
    ["a@b", "o'a.b+c@1.example", "é@ü.example", `${"a".repeat(64)}@${"b".repeat(63)}`],
    [
      ...["a..b@c", '"a"@b', "a@[1.1.1.1]", "a@b.1c", "a@b-.c", "a@b@c", "😀@b", `a@${"b".repeat(64)}`],
      ...[`${"a".repeat(65)}@b`, `${"é".repeat(33)}@b`, `a@${"b.".repeat(126)}c`, `a@${"é.".repeat(84)}c`],
    ],
  ],
];

// Each row: the call, pairs of a value and its result, values that fail.
const CONVERSIONS = [
  [
    ["toInteger"],
    [
      [3e-7, 0],
      [-0.5, 0],
      [-2.9, -2],
      [" 9e2", 9],
    ],
    ["x", 1 / 0, "9".repeat(400), stubborn],
  ],
  [
    ["toFloat"],
    [
      ["7e2x", 700],
      [0.5, 0.5],
    ],
    ["x", Number.NaN, stubborn],
  ],
  [
    ["toBoolean"],
    [
      ["YES", true],
      ["off", false],
      [0, false],
      [2, true],
    ],
    ["constructor", true],
  ],
  [["toString"], [[[1, 2], "1,2"]], [stubborn]],
  [["toTrim"], [[" ", ""]], [1]],
  [["toLowerCase"], [["A", "a"]], [1]],
  [["toUpperCase"], [["a", "A"]], [1]],
  [
    ["toReplace", /a/y, "$&b"],
    [
      ["aa", "aba"],
      ["aa", "aba"],
    ],
    [1],
  ],
];

describe("rules", () => {
  const rows = [...TESTS.map(([call, good, bad]) => [call, good.map((x) => [x, x]), bad]), ...CONVERSIONS];

  it.each(rows)("%j passes and fails the right values", (call, pairs, failing) => {
    const schema = { x: chain([call]) };
    for (const [x, result] of pairs) expect(sound.validate({ x }, schema).val).toEqual({ x: result });
    expect(failing.filter((x) => sound.validate({ x }, schema).ok)).toEqual([]);
  });

  it.each([...TESTS, ...CONVERSIONS.slice(0, 3)])("%j takes a message", (call, _, failing) => {
    for (const x of failing) expect(check([...call, "No."], x).err).toEqual({ x: "No." });
  });

  it("never throw, and put a field in val or in err but not both", () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withNullPrototype: true,
      withMap: true,
    });
    const calls = fc.array(fc.constantFrom(...rows.map(([call]) => call)), { maxLength: 3 });
    const property = fc.property(calls, anything, (chosen, x) => {
      const { ok, val, err } = sound.validate({ x }, { x: chain(chosen).isRequired() });
      expect(["x" in val, "x" in err]).toEqual([ok, !ok]);
    });
    fc.assert(property, { numRuns: 2000 });
  });

  it("read back any number from its text", () => {
    const numbers = fc.double({ noNaN: true });
    fc.assert(fc.property(numbers, (x) => check(["toFloat"], String(x)).val.x === x));
    fc.assert(fc.property(fc.maxSafeInteger(), (x) => check(["toInteger"], String(x)).val.x === x));
  });

  it("know the same days as Date", () => {
    const property = fc.property(
      fc.nat(9999),
      fc.nat(13),
      fc.constantFrom(0, 1, 28, 29, 30, 31, 32),
      (...parts) => {
        const text = parts.map((part, index) => String(part).padStart(index ? 2 : 4, "0")).join("-");
        expect(check(["isDate"], text).ok).toBe(new Date(text).toJSON()?.startsWith(text) ?? false);
      },
    );
    fc.assert(property, { numRuns: 1000 });
  });

  it("read hosts label by label", () => {
    const hosts = fc.string({
      unit: fc.constantFrom("a", "Bc", "1", "-", ".", "."),
      minLength: 1,
      maxLength: 6,
    });
    const property = fc.property(hosts, (host) => {
      const labels = host.split(".");
      const named =
        labels.length > 1 && labels.every((label) => /^\w/.test(label)) && /\.[a-z]+$/i.test(host);
      const isDomain = named && labels.at(-1).length > 1 && !labels.some((label) => label.endsWith("-"));
      expect([check(["isUrl"], `http://${host}`).ok, check(["isDomain"], host).ok]).toEqual([
        named,
        isDomain,
      ]);
    });
    fc.assert(property, { numRuns: 3000 });
  });

  it.each(["a", "a.", "a-"])("refuse millions of %j with a bad ending", (unit) => {
    const text = `${unit.repeat(2_000_000)} `;
    for (const rule of ["isDomain", "isEmailAddress", "isToken"]) expect(check([rule], text).ok).toBe(false);
    expect(check(["isUrl"], `http://${text}`).ok).toBe(false);
  });

  it.each([
    ["isEnum", "ab"],
    ["isMatch"],
    ["toReplace"],
    ["isCustom"],
    ["isArray", {}],
    ["isObject", sound()],
  ])("%s refuses a wrong argument at once", (...call) =>
    expect(() => chain([call])).toThrow(`${call[0]} needs`),
  );
});

describeWithShared("reference vectors", () => {
  it("all pass", () => {
    const vectors = readVectors("sound");
    expect(vectors).toHaveLength(150);
    for (const { id, schema, input, result } of vectors) {
      const built = Object.fromEntries(Object.entries(schema).map(([key, calls]) => [key, chain(calls)]));
      expect(sound.validate(input, built), `case ${id}`).toStrictEqual({ ...result, arg: input });
    }
  });
});
