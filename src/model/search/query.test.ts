import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../input-error.ts";
import { isPackageName } from "../package/names.ts";
import { parseQuery, type Query, searchTextOf } from "./query.ts";

const SEEDED = { seed: 5, numRuns: 300 };
const aName = fc.stringMatching(/^(@[a-z][a-z0-9-]{0,8}\/)?[a-z][a-z0-9._-]{0,12}$/);
const PIECES = [
  "pkg:",
  "@",
  "/",
  " ",
  "npm i ",
  "npm:",
  "https://",
  "a.com/",
  "package/",
  " vs ",
  '"',
  "from ",
  "%",
  "%ff",
  "\ud800",
  "\0",
  ":",
  "x",
  "1",
];
const anyInput = fc.oneof(
  fc.string({ unit: "binary", maxLength: 60 }),
  fc.array(fc.constantFrom(...PIECES), { maxLength: 10 }).map((pieces) => pieces.join("")),
);

describe("parseQuery", () => {
  it.each([
    ["pkg:fernwick", "fernwick", null],
    [" PKG: fernwick@^1.2 ", "fernwick", "^1.2"],
    ["@moss/bank", "@moss/bank", null],
    ["@moss/bank/styles.css", "@moss/bank", null],
    ["@moss/bank@next", "@moss/bank", "next"],
    ["fernwick@2", "fernwick", "2"],
    ["npm:fernwick", "fernwick", null],
    ["$ npm install --save-dev fernwick@2 other", "fernwick", "2"],
    ["sudo npm i -g fernwick", "fernwick", null],
    ["npm i --registry https://example.test fernwick", "fernwick", null],
    ["pnpm add --filter web fernwick", "fernwick", null],
    ["`yarn add fernwick`", "fernwick", null],
    ["npm i fern@npm:fernwick@2", "fernwick", "2"],
    ["npm create fernwick@latest", "create-fernwick", "latest"],
    ["npx -y fernwick init", "fernwick", null],
    ["import { a } from 'fernwick/sub';", "fernwick", null],
    ['const a = require("@moss/bank")', "@moss/bank", null],
    ['"fernwick": "^1.0.0",', "fernwick", null],
    ['"fern": "npm:fernwick@2"', "fernwick", "2"],
    ["Error: Cannot find module '@moss/bank/sub'", "@moss/bank", null],
    ["Module not found: Can't resolve 'fernwick' in '/app'", "fernwick", null],
    ["at run (/app/node_modules/other/node_modules/fernwick/lib/a.js:1:2)", "fernwick", null],
    ["https://example.test/package/@moss/bank/v/1.0.0?activeTab=readme", "@moss/bank", "1.0.0"],
    ["example.com/package/fernwick/", "fernwick", null],
    ["https://example.test/pkg:%40moss%2Fbank", "@moss/bank", null],
  ])("reads %j as a package", (input, name, wanted) => {
    expect(parseQuery(input)).toEqual({ type: "package", spec: { name, wanted } });
  });

  it.each(["@Moss", "https://example.test/~moss", "https://example.test/org/moss"])(
    "reads %j as an account",
    (input) => {
      expect(parseQuery(input)).toEqual({ type: "account", name: "moss" });
    },
  );

  it.each([
    ["  http\tclient\n", "http client"],
    ["fernwick", "fernwick"],
    ["@moss/", "@moss/"],
    ["@moss ui kit", "@moss ui kit"],
    ["npm install", "npm install"],
    ["socket.io", "socket.io"],
    ['"fernwick"', "fernwick"],
    ["https://example.test/moss/fernwick.git", "fernwick"],
    ["git+https://example.test/moss/fernwick.git#main", "fernwick"],
    ["git@example.test:moss/fernwick.git", "fernwick"],
  ])("reads %j as text", (input, text) => {
    expect(parseQuery(input)).toEqual({ type: "text", text });
  });

  it.each([
    ["@moss/bank@4 vs @moss/bank@5.1", "5.1"],
    ["pkg:@moss/bank@4 vs 5", "5"],
    ["@moss/bank@4 vs @moss/bank", null],
  ])("reads two versions of one package as a review: %s", (text, to) => {
    expect(parseQuery(text)).toEqual({ type: "review", name: "@moss/bank", from: "4", to });
  });

  it("reads names with vs between them as a comparison", () => {
    expect(parseQuery("alder vs @moss/bank VS. cedar")).toEqual({
      type: "compare",
      names: ["alder", "@moss/bank", "cedar"],
    });
  });

  it("names what is wrong", () => {
    expect(() => parseQuery("pkg:no good")).toThrow('"no good" is not a valid package name');
    expect(() => parseQuery("@mo$$")).toThrow("not a valid account name");
    expect(() => parseQuery("a".repeat(201))).toThrow("201 characters; the most is 200");
  });

  it("finds any name in whatever wraps it", () => {
    const wraps = (name) => [
      `pkg:${name}`,
      `npm i ${name}`,
      `require('${name}/x')`,
      `"${name}": "1"`,
      `https://example.test/package/${name}`,
    ];
    fc.assert(
      fc.property(aName, (name) => {
        for (const input of wraps(name))
          expect(parseQuery(input)).toEqual({ type: "package", spec: { name, wanted: null } });
      }),
      SEEDED,
    );
  });

  it("gives a valid name or a plain line for any input, or else an input error", () => {
    fc.assert(
      fc.property(anyInput, (input) => {
        let query: Query;
        try {
          query = parseQuery(input);
        } catch (error) {
          return error instanceof InputError;
        }
        if (query.type === "package") return isPackageName(query.spec.name);
        return query.type !== "text" || (query.text.isWellFormed() && !/\p{Cc}/u.test(query.text));
      }),
      SEEDED,
    );
  });
});

it("has words to search for at every keystroke", () => {
  fc.assert(
    fc.property(anyInput, (input) => {
      for (let length = 0; length <= input.length; length++)
        expect(searchTextOf(input.slice(0, length))).toBeTypeOf("string");
    }),
    SEEDED,
  );
});
