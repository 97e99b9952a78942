import fc from "fast-check";
import { expect, it } from "vitest";
import { isUbjson, parseUbjson } from "./ubjson.ts";

const parse = (text) => parseUbjson(Buffer.from(text, "latin1"));
const raw = (setter, value) => {
  const view = new DataView(new ArrayBuffer(8));
  view[setter](0, value);
  return Buffer.from(view.buffer).toString("latin1");
};
const length = (count) => `L${raw("setBigInt64", BigInt(count))}`;
const text = (value) => length(Buffer.byteLength(value)) + Buffer.from(value).toString("latin1");

function encode(value, counted) {
  if (value === null || typeof value === "boolean") return { null: "Z", true: "T", false: "F" }[value];
  if (typeof value === "number") return `D${raw("setFloat64", value)}`;
  if (typeof value === "string") return `S${text(value)}`;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const items = Object.entries(value).map(
    ([key, item]) => (open === "{" ? text(key) : "") + encode(item, counted),
  );
  return counted ? `${open}#${length(items.length)}${items.join("")}` : open + items.join("") + close;
}

it("reads back any JSON value, and refuses any part of one", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "grapheme" }), fc.boolean(), fc.nat(), (value, counted, cut) => {
      const encoded = encode(value, counted);
      expect(parse(encoded)).toEqual(value);
      expect(() => parse(encoded.slice(0, cut % encoded.length))).toThrow(/^Not valid UBJSON at byte \d+/);
    }),
  );
});

it("reads each kind of number, characters and typed arrays", () => {
  expect(parse("[i\xffU\xffI\xff\x00l\x00\x01\x00\x00d\x3f\xc0\x00\x00Cx[$i#U\x02\x01\xfe]")).toEqual([
    -1,
    255,
    -256,
    65_536,
    1.5,
    "x",
    [1, -2],
  ]);
});

it("keeps a key named __proto__ as a key", () => {
  expect(Object.keys(parse(`{${text("__proto__")}{}}`))).toEqual(["__proto__"]);
});

it.each([
  [`[$d#${length(2 ** 40)}`, "at byte 4: the data ends before a length of 1099511627776"],
  ["[$Z#i\x01", "type Z is not supported"],
  ["[$i]", "lacks its count"],
  ["Si\xff", "at byte 1: expected a length"],
  ["[?", 'at byte 1: unknown marker "?"'],
  ["ZZ", "more data follows"],
  ["[".repeat(100), "nested more than 64 deep"],
])("refuses %j", (bytes, message) => {
  expect(() => parse(bytes)).toThrow(message);
});

it("tells UBJSON from JSON", () => {
  expect(["{L", '{"', "{\n", "[{", ""].map((start) => isUbjson(Buffer.from(start)))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});
