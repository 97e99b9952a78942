import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { describeWithShared } from "../../../test/support/machine.ts";
import { readVectors } from "../../read-vectors.ts";
import { create, explain, findAll, format, normalize, test } from "./index.ts";

const identifiers = fc.mixedCase(
  fc.stringMatching(/^ECLI:[A-Z]{2}:[A-Z][A-Z0-9]{0,6}:[0-9]{4}:[A-Z0-9.]{1,25}$/),
);
const damaged = fc
  .tuple(
    identifiers,
    fc.nat(46),
    fc.nat(2),
    fc.constantFrom("", ":", " ", "\n", "ß", "ſ", "\u212a", "7", "a", "."),
  )
  .map(([text, at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut));
const parse = create();
const defaults = { lenient: true, country: "de", court: "BGH", year: 2020 };
const lenient = create(defaults);

describe("parsing", () => {
  afterEach(() => vi.useRealTimers());

  it("splits an identifier into upper-case fields", () => {
    expect(parse("ecli:nl:hr:2020:ab.1")).toStrictEqual({
      country: "NL",
      court: "HR",
      year: 2020,
      id: "AB.1",
      text: "ECLI:NL:HR:2020:AB.1",
      version: "1.0",
    });
  });

  it.each(["ß", "ı", "ſ", "\u212a", "1\n", " 1", "", "1".repeat(26)])("refuses the id %j", (id) => {
    const input = `ECLI:NL:HR:2020:${id}`;
    expect([test(input), normalize(input), parse(input), lenient(input)]).toEqual([false, null, null, null]);
  });

  it.each(["7.A", "2020:7.A", ":bgh:2020:7.a", "DE:BGH:2020:7.A", ":ECLI:DE:BGH:2020:7.A"])(
    "completes %s when lenient",
    (input) => expect(lenient(input)?.text).toBe("ECLI:DE:BGH:2020:7.A"),
  );

  it.each(["BGH:7.A", "", ":", "::7", "2020:7:", "DE::2020:7", "X:ECLI:DE:BGH:2020:7"])(
    "cannot complete %j",
    (input) => expect(lenient(input)).toBeNull(),
  );

  it("takes a leading colon on the longest identifier", () => {
    expect(lenient(`:ECLI:NL:ABCDEFG:2020:${"1".repeat(25)}`)?.text).toHaveLength(46);
  });

  it.each(["DEU", "DE:BGH", "ß", ["DE"], Symbol("DE")])(
    "fails only where the bad default %o is needed",
    (country) => {
      const parser = create({ lenient: true, country });
      expect([parser("HR:2020:1"), parser("2020:1"), parser("NL:HR:2020:1")?.id]).toEqual([null, null, "1"]);
    },
  );

  it("checks its options in both modes, the court first", () => {
    expect(() => create({ court: "HR", year: 1 })).toThrow(RangeError);
    for (const year of [1, "2020\n", [2020], 2020.5]) expect(() => create({ year })).toThrow(TypeError);
  });

  it("copies its options", () => {
    const options = { ...defaults };
    const parser = create(options);
    Object.assign(options, { country: "FR", year: 1999 });
    expect(parser("1")?.text).toBe("ECLI:DE:BGH:2020:1");
  });

  it("follows the clock into a new year, with frozen options too", () => {
    vi.setSystemTime(new Date(2030, 11, 31, 23, 59));
    const parser = create(Object.freeze({ ...defaults, year: 0 }));
    expect(parser("1")?.year).toBe(2030);
    vi.setSystemTime(new Date(2031, 0, 1));
    expect(parser("1")?.year).toBe(2031);
  });

  it("gives one verdict from every function, on any input", () => {
    const inputs = fc.oneof(
      identifiers,
      damaged,
      fc.array(identifiers),
      fc.anything({ withNullPrototype: true }),
    );
    const property = fc.property(inputs, (input) => {
      const valid = test(input);
      expect([normalize(input) !== null, parse(input) !== null, !explain(input)]).toEqual([
        valid,
        valid,
        valid,
      ]);
      const completed = lenient(input);
      if (valid || completed) expect(parse(completed?.text)).toEqual(valid ? parse(input) : completed);
    });
    fc.assert(property, { numRuns: 1000 });
  });
});

describe("format", () => {
  it("undoes parsing", () => {
    const property = fc.property(identifiers, (text) => format(parse(text)) === text.toUpperCase());
    fc.assert(property, { examples: [["ECLI:NL:HR:0007:1"]] });
  });

  it.each([
    [{ country: "N:L" }, "The country must be 2 ASCII letters."],
    [{ court: undefined }, "The court is missing."],
    [{ year: -1 }, "The year must be exactly 4 digits."],
    [{ id: 1 }, "The id must be a string."],
  ])("names the fault in %j", (change, message) => {
    const fields = { country: "NL", court: "HR", year: 2020, id: "1", ...change };
    expect(() => format(fields)).toThrow(new TypeError(message));
  });
});

describe("explain", () => {
  it.each([
    ["ECL:NL:HR:2020:1", "prefix", "ECL", 'must be "ECLI"'],
    ["ECLI:NLD:1:2020:1", "country", "NLD", "2 ASCII letters"],
    ["ECLI:NL:1HR:2020:1", "court", "1HR", "starting with a letter"],
    ["ECLI:NL:HR:20:1", "year", "20", "4 digits"],
    ["ECLI:NL:HR:2020", "id", "", "missing"],
    ["ECLI:NL:HR:2020:1\n", "id", "1\n", "no whitespace"],
    ["ECLI:NL:HR:2020:1:2", null, ":2", "Nothing may follow"],
  ])("points at the fault in %j", (input, field, part, words) => {
    const problem = explain(input);
    expect(problem).toMatchObject({ field, message: expect.stringContaining(words) });
    expect(input.slice(problem.start, problem.end)).toBe(part);
  });
});

describe("findAll", () => {
  it.each([
    ["See ECLI:NL:HR:2020:1.A.", ["1.A"]],
    ["(ecli:nl:hr:2020:1), ECLI:NL:HR:2020:2... ECLI:NL:HR:2020:3: held", ["1", "2", "3"]],
    ["见ECLI:NL:HR:2020:1号", ["1"]],
    [`ECLI:NL:HR:2020:${"1".repeat(25)}.`, ["1".repeat(25)]],
    [`ECLI:NL:HR:2020:1.${"1".repeat(24)}`, []],
    ["XECLI:NL:HR:2020:1 ECLI:NL:HR:2020:1ß ECLI:NL:HR:2020:1:2 ECLI:NL:HR:2020:.", []],
    [undefined, []],
  ])("reads %j", (text, ids) => expect(findAll(text).map(({ id }) => id)).toEqual(ids));

  it("finds each identifier of a text at its offsets", () => {
    const cited = fc.array(identifiers.filter((text) => !text.endsWith(".")));
    const property = fc.property(cited, fc.constantFrom(". ", "\n", "; 😀 ", ") ("), (written, gap) => {
      const text = gap + written.join(gap) + gap;
      expect(findAll(text).map(({ start, end }) => text.slice(start, end))).toEqual(written);
    });
    fc.assert(property);
  });

  it.each(["ECLI:", ".", "1.", " ECLI:NL:HR:2020:"])("gets through a million of %j", (unit) => {
    const text = `ECLI:NL:HR:2020:${unit.repeat(1_000_000)}é`;
    expect([findAll(text), lenient(text), test(text)]).toEqual([[], null, false]);
  });
});

describeWithShared("reference vectors", () => {
  const calls = {
    test: ({ input }) => test(input),
    normalize: ({ input }) => normalize(input),
    parse: ({ options, input }) => create(options)(input),
    create: ({ options }) => typeof create(options),
  };

  it("all pass", () => {
    const vectors = readVectors("ecli-parser");
    expect(vectors).toHaveLength(150);
    for (const vector of vectors) {
      const call = () => calls[vector.fn](vector);
      if (vector.throws) expect(call, `case ${vector.id}`).toThrow(globalThis[vector.throws]);
      else expect(call(), `case ${vector.id}`).toStrictEqual(vector.result);
    }
  });
});
