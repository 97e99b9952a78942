import { expect, it } from "vitest";
import { parseTypedLines, parseTypedSubject } from "./typed-names.ts";

it.each([
  ["semver@6", ["semver@6"]],
  ["npm i qs", ["qs"]],
  ["$ pnpm add -D vite @types/node@20 --filter web", ["vite", "@types/node"]],
  ["npx cowsay hello", ["cowsay"]],
  ['import { a, b } from "lodash/fp"', ["lodash"]],
  ["https://example.com/package/@acme/ui/v/1.0.0", ["@acme/ui"]],
  ["react, vue@3 vs. pkg:svelte", ["react", "vue@3", "svelte"]],
  ["pkg:react pkg:vue", ["react", "vue"]],
  ["jade + pug ejs", ["jade+pug", "ejs"]],
])("reads %s as lines", (text, lines) => {
  expect(parseTypedLines(text)).toEqual(lines);
});

it.each([
  ["@acme", "is an account"],
  ["fastify/cors", "not a valid package name"],
  ["https://example.com/acme/repository", "not a valid package name"],
])("refuses %s as a line", (text, message) => {
  expect(() => parseTypedLines(text)).toThrow(message);
});

it.each([
  ["yarn add qs@6", { type: "package", name: "qs" }],
  [" qs ", { type: "package", name: "qs" }],
  ["https://example.com/~Kim", { type: "account", name: "kim" }],
])("reads %s as a subject", (text, subject) => {
  expect(parseTypedSubject(text)).toEqual(subject);
});
