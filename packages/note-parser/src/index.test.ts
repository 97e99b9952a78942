import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeWithShared } from "../../../test/support/machine.ts";
import { readVectors } from "../../read-vectors.ts";
import notes, { build, create, freq, fromFreq, fromMidi, midi, parse, regex, transpose } from "./index.ts";

const unicode = create({ unicode: true });
const names = fc
  .tuple(fc.nat(6), fc.integer({ min: -30, max: 30 }), fc.integer({ min: -12, max: 12 }))
  .map((parts) => build(...parts));
const nearNames = fc
  .tuple(
    fc.constantFrom(..."AbGgH@`"),
    fc.string({ unit: fc.constantFrom(..."#bx-07 \n\u2028m♯♭♮𝄪𝄫"), maxLength: 6 }),
  )
  .map((parts) => parts.join(""));

describe("parse", () => {
  it("describes a note, leaving out what its name does not say", () => {
    const pitchClass = { letter: "G", acc: "##", pc: "G##", step: 4, alt: 2, chroma: 9 };
    expect(parse("gx")).toStrictEqual(pitchClass);
    expect(parse("gx4 ", false, 432)).toStrictEqual({ ...pitchClass, oct: 4, midi: 69, freq: 432 });
    expect(parse("gx- m7  ", true)).toStrictEqual({ ...pitchClass, tonicOf: "- m7" });
    expect(parse("C-0")).toStrictEqual(parse("C0"));
  });

  it.each(["", " C", "H4", "C-", "C 4", "C#b4", "C♯4", 60])("refuses %j", (name) => {
    expect(parse(name)).toBeNull();
  });

  it("allows a line break around the rest but not inside it", () => {
    expect(parse("C\nmajor\n", true).tonicOf).toBe("major");
    expect(parse("C a\nb", true)).toBeNull();
  });

  it("has getters that are safe in Array.map", () => {
    expect(["Cb4", "C major", `C${"b".repeat(20)}`].map(notes.chroma)).toEqual([11, undefined, 4]);
  });

  it.each([
    ["ASCII", notes],
    ["Unicode", unicode],
  ])("agrees with regex() in the %s grammar", (_, parser) => {
    const property = fc.property(nearNames, (name) => {
      const match = parser.regex().exec(name);
      const expected = match && { ...parser.parse(match.slice(1, 4).join("")), tonicOf: match[4] };
      expect(parser.parse(name, true)).toStrictEqual(expected);
    });
    fc.assert(property, { numRuns: 2000 });
  });

  it("gives the groups as written", () => {
    expect(regex().exec("fx-1  m7 ").slice(1)).toEqual(["f", "x", "-1", "m7"]);
    expect(regex().exec("C").slice(1)).toEqual(["C", "", "", ""]);
  });

  it.each([" ", "#", "1", "m "])("refuses a million of %j before two lines", (unit) => {
    const name = `C${unit.repeat(1_000_000)}a\nb`;
    expect([parse(name, true), regex().exec(name), midi(name.slice(1))]).toEqual([null, null, null]);
  });

  it("never throws, whatever any function is given", () => {
    const values = fc.oneof(names, fc.double(), fc.anything({ withBigInt: true, withNullPrototype: true }));
    const property = fc.property(fc.array(values, { maxLength: 3 }), (args) => {
      for (const call of Object.values(notes)) expect(() => call(...args)).not.toThrow();
    });
    fc.assert(property, { numRuns: 500, examples: [[[0, 2 ** 40]], [["A4", Symbol("x"), 1n]]] });
  });
});

describe("Unicode accidentals", () => {
  it.each([
    ["C♯4", "C#4"],
    ["b♭", "Bb"],
    ["F𝄪♯2", "F###2"],
    ["E𝄫-1", "Ebb-1"],
    ["A♮4", "A4"],
    ["Gx4", "G##4"],
  ])("reads %s as %s", (name, ascii) => expect(unicode.parse(name)).toStrictEqual(parse(ascii)));

  it("ends the run where the kind of accidental changes", () => {
    expect(unicode.parse("C♭b9", true)).toMatchObject({ pc: "Cb", tonicOf: "b9" });
    expect([unicode.parse("C♯♭"), unicode.parse("C♮♮")]).toEqual([null, null]);
  });

  it("applies to every function that reads a name", () => {
    expect([unicode.midi("C♯4"), unicode.pc("E♭"), unicode.transpose("B♭3", "M3")]).toEqual([61, "Eb", "D4"]);
  });
});

describe("midi and freq", () => {
  it("take names and plain decimals", () => {
    expect(["Cb4", "B#4", "C10", " 60.5 ", 0, 127.5].map(midi)).toEqual([59, 72, 132, 60.5, 0, 127.5]);
    expect([freq("A3"), freq(81, 432), freq("A4", 0), freq("A-2")]).toEqual([220, 864, 440, 6.875]);
  });

  it.each(["", " ", "0x10", "1e1", "128", "C", 128, -1, Number.NaN, null, true])("refuse %j", (note) => {
    expect([midi(note), freq(note)]).toEqual([null, null]);
  });
});

describe("build", () => {
  it("undoes parse", () => {
    fc.assert(fc.property(names, (name) => name !== null && build(parse(name)) === name));
    expect([build(parse("C#4")), build("3", "1", "4"), build(6, -2)]).toEqual(["C#4", "F", "Bbb"]);
  });

  it.each([[{}], ["x"], [""], [1.5], [7], [null], [1, 0.5], [1, 0, Number.NaN], [1, 1e9], [1, 0, 1e21]])(
    "refuses %j, %j, %j",
    (...args) => expect(build(...args)).toBeNull(),
  );
});

describe("fromMidi and fromFreq", () => {
  it("name the nearest note, with flats unless asked", () => {
    expect([61, 60.4, -1, "60", Number.NaN].map(fromMidi)).toEqual(["Db4", "C4", "B-2", null, null]);
    expect(fromFreq(445)).toEqual({ note: "A4", midi: 69, cents: expect.closeTo(19.56, 2) });
    expect(fromFreq(466, 440, { sharps: true }).note).toBe("A#4");
    expect([fromFreq(0), fromFreq(-1), fromFreq(-440, -440), fromFreq(1 / 0)]).toEqual([
      null,
      null,
      null,
      null,
    ]);
  });

  it("undo midi and freq", () => {
    const between = (min, max) => fc.integer({ min, max });
    const inputs = [between(-50, 200), between(-49, 49), between(400, 480), fc.boolean()];
    const property = fc.property(...inputs, (number, cents, tuning, sharps) => {
      const note = fromMidi(number, { sharps });
      expect(midi(note)).toBe(number);
      const nearest = fromFreq(freq(note, tuning) * 2 ** (cents / 1200), tuning, { sharps });
      expect(nearest).toEqual({ note, midi: number, cents: expect.closeTo(cents, 6) });
    });
    fc.assert(property);
  });
});

describe("transpose", () => {
  it.each([
    ["D4", "M3", "F#4"],
    ["D4", "4d", "Gb4"],
    ["B3", "m2", "C4"],
    ["C4", "-2m", "B3"],
    ["Cb4", "-P8", "Cb3"],
    ["F#", "A4", "B#"],
    ["C4", "d7", "Bbb4"],
    ["C4", "AA11", "F##5"],
    ["C4", "P3", null],
    ["C4", "M5", null],
    ["C4", "P0", null],
    ["C4", 4, null],
    ["H4", "M3", null],
  ])("moves %s by %s to %s", (name, interval, moved) => expect(transpose(name, interval)).toBe(moved));

  it("moves by the interval's semitones, and back again", () => {
    const bySemitones = "P1 m2 M2 m3 M3 P4 A4 P5 m6 M6 m7 M7 P8 m9 M9".split(" ");
    const property = fc.property(names, fc.nat(bySemitones.length - 1), (name, semitones) => {
      const moved = transpose(name, bySemitones[semitones]);
      expect(midi(moved) - midi(name)).toBe(semitones);
      expect(transpose(moved, `-${bySemitones[semitones]}`)).toBe(name);
    });
    fc.assert(property);
  });
});

describeWithShared("reference vectors", () => {
  const near = (hertz) => expect.toSatisfy((actual) => Math.abs(actual / hertz - 1) <= 1e-12);

  it("all pass", () => {
    const vectors = readVectors("note-parser");
    expect(vectors).toHaveLength(150);
    for (const { id, fn, args, result } of vectors) {
      if (result?.freq) result.freq = near(result.freq);
      expect(notes[fn](...args), `case ${id}`).toStrictEqual(fn === "freq" && result ? near(result) : result);
    }
  });
});
