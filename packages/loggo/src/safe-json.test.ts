import fc from "fast-check";
import { expect, it } from "vitest";
import { safeJson } from "./safe-json.ts";

const parsed = (value) => JSON.parse(safeJson(value));
const fail = () => JSON.parse("");

it("agrees with JSON.stringify on JSON values", () => {
  fc.assert(fc.property(fc.jsonValue({ maxDepth: 6 }), (value) => safeJson(value) === JSON.stringify(value)));
  expect(safeJson(JSON.parse('{"__proto__":{"a":1}}'))).toBe('{"__proto__":{"a":1}}');
});

it("gives one line of JSON for anything", () => {
  const anything = fc.anything({
    withBigInt: true,
    withMap: true,
    withSet: true,
    withDate: true,
    withBoxedValues: true,
    withTypedArray: true,
    withNullPrototype: true,
  });
  fc.assert(
    fc.property(anything, (value) => {
      expect(safeJson(value)).not.toContain("\n");
      expect(() => parsed(value)).not.toThrow();
    }),
  );
});

it("marks a cycle, but not an object that appears twice", () => {
  const shared = { n: 1n };
  const loop = { pair: [shared, shared] };
  loop.self = loop;
  expect(parsed(loop)).toEqual({ pair: [{ n: "1" }, { n: "1" }], self: "[Circular]" });
});

it("keeps an error's stack, cause, parts and own fields", () => {
  const inner = new AggregateError([new TypeError("part")], "inner");
  const error = Object.assign(new Error("outer", { cause: inner }), { code: "E_X" });
  inner.cause = error;
  expect(parsed(error)).toMatchObject({
    name: "Error",
    message: "outer",
    stack: error.stack,
    code: "E_X",
    cause: { message: "inner", cause: "[Circular]", errors: [{ name: "TypeError", message: "part" }] },
  });
});

it("writes maps, sets and dates, and marks what cannot be read", () => {
  const getter = Object.defineProperty({ ok: 1 }, "bad", { get: fail, enumerable: true });
  expect(parsed([new Map([["a", 1]]), new Set([1]), new Date(0), getter, { toJSON: fail }])).toEqual([
    [["a", 1]],
    [1],
    "1970-01-01T00:00:00.000Z",
    { ok: 1, bad: "[Unreadable]" },
    "[Unreadable]",
  ]);
});

it("cuts off values that are too deep or too many", () => {
  const grown = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, 0);
  expect(safeJson(grown(100_000, (inner) => [inner]))).toBe(
    `${"[".repeat(20)}"[Truncated]"${"]".repeat(20)}`,
  );
  const shared = safeJson(grown(19, (inner) => ({ a: inner, b: inner, c: inner })));
  expect(shared).toContain("[Truncated]");
  expect(shared.length).toBeLessThan(200_000);
});
