import fc from "fast-check";
import { expect, it } from "vitest";
import { parseJson } from "./json.ts";

it("accepts NaN and Infinity outside strings", () => {
  expect(parseJson('{"NaN":[NaN,Infinity,-Infinity]}')).toEqual({ NaN: [null, Infinity, -Infinity] });
});

it("leaves strings and all ordinary JSON as they are", () => {
  const tricky = fc.string({ unit: fc.constantFrom("NaN", "Infinity", '"', "\\", "\n") });
  fc.assert(
    fc.property(fc.array(fc.oneof(tricky, fc.jsonValue())), (values) => {
      const text = JSON.stringify(values);
      expect(parseJson(`[NaN,${text},Infinity]`)).toEqual([null, JSON.parse(text), Infinity]);
    }),
  );
});

it("gives a fault's position in the text as written", () => {
  expect(() => parseJson("[NaN,NaN,Infinity 1]")).toThrow(/^Not valid JSON: .* position 18/);
});
