import { expect, it } from "vitest";
import { hasCredentials, registryOf } from "./registries.ts";

const [MAIN, OWN] = ["https://main.example.test/", "https://own.example.test/npm/"];
const registries = { main: MAIN, scoped: new Map([["acme", OWN]]), options: {} };

it("sends a scope to its own registry, in any case", () => {
  const names = ["@acme/ui", "@ACME/ui", "@acme2/ui", "acme"];
  expect(names.map((name) => registryOf(registries, name))).toEqual([OWN, OWN, MAIN, MAIN]);
});

it.each([
  ["//own.example.test/npm/:_authToken", true],
  ["//own.example.test/npm:_auth", true],
  ["//own.example.test/:_password", true],
  ["//own.example.test/npm/@acme/:_authToken", true],
  ["//own.example.test/other/:_authToken", false],
  ["//own.example/:_authToken", false],
  ["//own.example.test/npm/:email", false],
])("takes %s for a registry's credentials: %s", (key, expected) => {
  expect(hasCredentials({ ...registries, options: { [key]: "made-up" } }, OWN)).toBe(expected);
});
