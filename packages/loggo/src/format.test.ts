import { format as consoleFormat } from "node:util";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { BaseTransport } from "./index.ts";

const line = (format, ...message) => new BaseTransport({ format }).formatMessage(3, "db", ...message);

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

it.each([
  ["Europe/Paris", "2026-01-02 06:04:05.006 +01:00", 60],
  ["America/St_Johns", "2026-01-02 01:34:05.006 -03:30", -210],
  ["UTC", "2026-01-02 05:04:05.006 +00:00", 0],
])("shows local time in %s: padded in a template, numbers for a function", (zone, stamp, z) => {
  vi.stubEnv("TZ", zone);
  vi.useFakeTimers({ now: Date.UTC(2026, 0, 2, 5, 4, 5, 6) });
  expect(line("{y}-{m}-{d} {h}:{i}:{s}.{ms} {z}")).toBe(stamp);
  expect(line((fields) => fields, "x")).toMatchObject({
    level: 3,
    source: "db",
    text: "x",
    y: 2026,
    m: 1,
    d: 2,
    s: 5,
    ms: 6,
    z,
  });
});

it("keeps doubled braces and unknown names literal", () => {
  expect(line("{{text}} {{{text}}} {nope} {constructor} {", "x")).toBe("{text} {x} {nope} {constructor} {");
});

it("never expands anything in a lone message", () => {
  const text = fc.array(fc.oneof(fc.string(), fc.constantFrom("{level}", "{{", "$&", "%s", "%%")));
  fc.assert(fc.property(text, (parts) => line("<{text}>", parts.join("")) === `<${parts.join("")}>`));
});

it.each([
  [["a", 1, null, undefined, true, 5n, Symbol("s")]],
  [["%s is %d, %i or %f", "it", "4.5", 4.5, "4.5x", "more"]],
  [["%o and %O %j", { a: 1 }, "text", { b: [2] }]],
  [["%c100%% %s %s", "color: red", "%s"]],
  [["%s %s %d", { a: 1 }, new URL("https://app.example/").href, 5n]],
  [[{ a: [1] }, new Map([[1, 2]]), "%s"]],
  [[]],
])("joins values as console does: %#", (message) => {
  expect(line("{text}", ...message)).toBe(consoleFormat(...message));
});

it("shows cycles, and errors with their stack and cause", () => {
  const loop = {};
  loop.self = loop;
  expect(line("{text}", loop, new Error("outer", { cause: new Error("inner") }))).toMatch(
    /Circular.*Error: outer\n\s+at .*format\.test.*Error: inner/s,
  );
});

it("gives text for any values under any placeholder", () => {
  const value = fc.anything({
    withBigInt: true,
    withNullPrototype: true,
    withObjectString: true,
    withMap: true,
  });
  const placeholder = fc.constantFrom(..."sdifoOj").map((letter) => `%${letter}`);
  fc.assert(
    fc.property(placeholder, value, (first, second) => typeof line("{text}", first, second) === "string"),
  );
});
