import fc from "fast-check";
import { describe, expect, it } from "vitest";
import sound from "./index.ts";

const { validate } = sound;
const line = { sku: sound().isRequired().isToken(), count: sound().toInteger().hasDefault(1) };
const order = {
  address: sound().isObject({ city: sound().isRequired().toTrim() }),
  tags: sound().isArray(sound().isToken()),
  lines: sound().isArray(sound().isObject(line)).isMaxLen(2),
};

describe("validate", () => {
  it("keeps what passed, drops unknown keys and leaves the input alone", () => {
    const input = Object.freeze({ name: " Ada ", age: "x", note: "", extra: 1 });
    const result = validate(input, {
      name: sound().toTrim().isMaxLen(3),
      age: sound("Age").toInteger().isMinVal(1),
      note: sound().isInteger(),
      size: sound().toInteger().hasDefault("1").isRequired().hasDefault("2"),
      mail: sound("Mail").isRequired("Unused.").isRequired().setName("Email"),
    });
    expect(result.arg).toBe(input);
    expect(result).toStrictEqual({
      ok: false,
      arg: input,
      val: { name: "Ada", size: 2 },
      err: { age: "Age could not be converted to an integer", mail: "Email is required" },
    });
  });

  it.each([null, undefined, "text", 5])("treats the input %j as {}", (input) => {
    expect(validate(input, { length: sound().isRequired() }).err).toEqual({ length: "length is required" });
  });

  it("reads a class's getters, but no methods and nothing from Object.prototype", () => {
    class Person {
      get name() {
        return "Ada";
      }
      greet() {}
    }
    const schema = { name: sound(), greet: sound(), valueOf: sound(), ["__proto__"]: sound() };
    expect(Object.entries(validate(new Person(), schema).val)).toEqual([["name", "Ada"]]);
  });

  it("treats __proto__ as any other key", () => {
    const input = JSON.parse('{"__proto__": {"admin": true}}');
    const { val } = validate(input, { ["__proto__"]: sound() });
    expect([Object.keys(val), val.admin]).toEqual([["__proto__"], undefined]);
    expect(Object.keys(validate(input, { ["__proto__"]: sound().isString() }).err)).toEqual(["__proto__"]);
  });

  it("names the key of a schema that holds no constraint", () => {
    expect(() => validate({}, { age: sound })).toThrow('"age" must be a constraint');
    expect(() => validate({})).toThrow("validate needs a schema");
  });
});

describe("nested values", () => {
  it("are converted into copies", () => {
    const input = { address: { city: " Oslo ", x: 1 }, tags: ["a", "", null, "b"], lines: [{ sku: "a" }] };
    const before = structuredClone(input);
    expect(validate(input, order).val).toStrictEqual({
      address: { city: "Oslo" },
      tags: ["a", "b"],
      lines: [{ sku: "a", count: 1 }],
    });
    expect(input).toStrictEqual(before);
  });

  it("report every failure by its path, and stop the parent's chain", () => {
    const { val, err } = validate({ address: {}, tags: "a", lines: [{ sku: "a" }, 1, {}] }, order);
    expect(val).toEqual({});
    expect(err).toEqual({
      "address.city": "address.city is required",
      tags: "tags should be an array",
      "lines.1": "lines.1 should be an object",
      "lines.2.sku": "lines.2.sku is required",
    });
  });
});

describe("custom rules", () => {
  const link = sound()
    .isString()
    .toCustom((text) => (URL.canParse(text) ? new URL(text) : undefined))
    .isCustom((url) => url.protocol === "https:", "Use https.");

  it("convert and test in chain order", () => {
    expect(validate({ link: "https://a.example/b" }, { link }).val.link.pathname).toBe("/b");
    expect(validate({ link: "ftp://a.example" }, { link }).err).toEqual({ link: "Use https." });
    expect(validate({ link: "?" }, { link }).err).toEqual({ link: "link could not be converted" });
  });

  it("refuse an async function, which would pass everything", () => {
    expect(() => validate({ x: 1 }, { x: sound().isCustom(async () => false) })).toThrow(
      "returned a promise",
    );
  });
});

describe("forms", () => {
  const fromQuery = (query, schema = order) => validate(new URLSearchParams(query), schema);

  it("give all values to an array and the last to anything else", () => {
    const schema = { agree: sound().toBoolean(), one: sound().isArray(), none: sound().isArray() };
    expect(fromQuery("agree=0&agree=1&one=a&none=", schema).val).toEqual({ agree: true, one: ["a"] });
  });

  it("order numbered items and close the gaps", () => {
    expect(fromQuery("tags.4000000000=c&tags.10=b&tags.9=a&tags.x=d").val).toEqual({ tags: ["a", "b", "c"] });
  });

  it("give one text to a conversion that comes before isArray", () => {
    const ids = sound()
      .isString()
      .toCustom((text) => text.split(","))
      .isArray(sound().toInteger());
    expect(fromQuery("ids=1,2", { ids }).val).toEqual({ ids: [1, 2] });
  });

  it("keep files, and treat a file input that was left alone as empty", () => {
    const form = new FormData();
    form.append("photo", new File([], "empty.png"));
    form.append("scan", new File([], ""));
    const { arg, val, err } = validate(form, { photo: sound().isRequired(), scan: sound().isRequired() });
    expect(arg).toBe(form);
    expect([val.photo.name, err]).toEqual(["empty.png", { scan: "scan is required" }]);
  });

  it("give the same result as the object that they spell out", () => {
    const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
    const text = fc.stringMatching(/^[a1 &=.-]{1,3}$/);
    const orders = fc.record({
      address: fc.record({ city: text }),
      tags: some(text),
      lines: some(fc.record({ sku: text, count: text })),
    });
    const flatten = (value, path) =>
      typeof value === "string"
        ? [[path.join("."), value]]
        : Object.entries(value).flatMap(([key, item]) => flatten(item, [...path, key]));
    const property = fc.property(orders, (input) => {
      expect({ ...fromQuery(flatten(input, [])), arg: input }).toEqual(validate(input, order));
    });
    fc.assert(property);
  });
});

describe("Standard Schema", () => {
  it("validates a whole schema, with paths as arrays", () => {
    const standard = sound.standard(order)["~standard"];
    expect(standard).toMatchObject({ version: 1, vendor: "sound" });
    expect(standard.validate(new URLSearchParams("tags=a"))).toStrictEqual({ value: { tags: ["a"] } });
    expect(standard.validate({ lines: [{}] })).toStrictEqual({
      issues: [{ message: "lines.0.sku is required", path: ["lines", 0, "sku"] }],
    });
  });

  it("validates a single value", () => {
    const standard = sound().isRequired().toInteger()["~standard"];
    expect(standard.validate("7")).toStrictEqual({ value: 7 });
    expect(standard.validate("")).toStrictEqual({ issues: [{ message: "value is required", path: [] }] });
  });
});
