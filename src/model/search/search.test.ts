import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { blankEntry } from "./index-entry.ts";
import { sortedBy, takeQualifiers } from "./options.ts";
import { byRelevance } from "./ranking.ts";
import { readQuery } from "./reading.ts";
import { popularityBucket, stem, textTerms, wordsOf } from "./terms.ts";
import { isWithinSlips, spellingsNear } from "./typos.ts";

const SEEDED = { seed: 5, numRuns: 200 };
const aWord = fc.constantFrom("fern", "fernwick", "moss", "router", "routing", "for", "js", "utils", "a");
const aName = fc.array(aWord, { minLength: 1, maxLength: 3 }).map((words) => words.join("-"));
const someText = fc.array(aWord, { maxLength: 4 }).map((words) => words.join(" "));
const anEntry = fc
  .tuple(aName, someText, fc.nat(2_000_000_000), fc.boolean())
  .map(([name, description, month, deprecated]) => ({
    ...blankEntry(name as never),
    description,
    deprecated,
    downloads: { week: null, month, through: null },
  }));
const someEntries = fc.uniqueArray(anEntry, { minLength: 1, maxLength: 12, selector: ({ name }) => name });

function vocabularyOf(entries) {
  const counts = new Map();
  for (const term of entries.flatMap((entry) => [...new Set(textTerms(entry))]))
    counts.set(term, (counts.get(term) ?? 0) + 1);
  const having = (test) => [...counts].filter(([term]) => test(term)).sort((a, b) => b[1] - a[1]);
  return {
    countTerms: async (terms) => ({
      total: entries.length,
      counts: new Map(having((term) => terms.includes(term))),
    }),
    commonestTerms: async (prefix, limit) =>
      new Map(having((term) => term.startsWith(prefix)).slice(0, limit)),
  };
}

const ranked = (entries, reading, sort = "relevance") =>
  sortedBy(
    sort as never,
    byRelevance(
      entries.map((entry) => ({ entry })),
      reading,
      sort as never,
    ),
  ).map(({ name }) => name);

describe("terms", () => {
  it("hold only letters and digits, whatever the text", () => {
    fc.assert(
      fc.property(fc.oneof(fc.string(), fc.string({ unit: "binary" })), (text) => {
        for (const word of wordsOf(text)) expect(stem(word)).toMatch(/^[\p{L}\p{M}\p{N}]+$/u);
      }),
      SEEDED,
    );
  });

  it.each([
    "parse parser parsers parsing parsed",
    "log logs logger logging",
    "type types typed typing",
    "code codes coding",
    "colour colors",
    "minify minifier minification",
    "serialise serializer serialization",
    "query queries",
    "validate validator validation",
  ])("join %s", (words) => {
    expect(new Set(words.split(" ").map(stem)).size).toBe(1);
  });

  it.each(["strip stripe", "cors core", "plan plane", "redis red", "css cs"])("keep %s apart", (words) => {
    expect(new Set(words.split(" ").map(stem)).size).toBe(2);
  });

  it("never put more downloads in a later bucket", () => {
    fc.assert(
      fc.property(fc.maxSafeNat(), fc.nat(), (month, more) => {
        const bucket = popularityBucket(month + more);
        return bucket >= 0 && bucket <= popularityBucket(month);
      }),
      SEEDED,
    );
  });
});

it("lists just the spellings that are one slip away", () => {
  const letters = fc.stringMatching(/^[abc]{4,5}$/);
  fc.assert(
    fc.property(letters, letters, (a, b) => {
      expect(spellingsNear(a).includes(b)).toBe(a !== b && isWithinSlips(a, b, 1));
      expect(new Set(spellingsNear(a)).size).toBe(spellingsNear(a).length);
      expect(isWithinSlips(a, b, 2)).toBe(isWithinSlips(b, a, 2));
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

it("moves qualifiers from the text to the filters", () => {
  expect(
    takeQualifiers('router keywords:cli,http Keyword:"web server" licence:MIT fast', { keyword: "cli" }),
  ).toEqual({
    text: "router fast",
    filters: { keyword: "cli,http,web server", license: "MIT" },
  });
});

describe("ranking", () => {
  it("puts the exact name first", async () => {
    await fc.assert(
      fc.asyncProperty(someEntries, async (entries) => {
        const reading = await readQuery(entries[0].name.toUpperCase(), vocabularyOf(entries));
        expect(ranked(entries, reading)[0]).toBe(entries[0].name);
      }),
      SEEDED,
    );
  });

  it.each([
    ["a word's relatives", "equality", { fern: "Are they equal", moss: "Are they sorted" }, ["fern"]],
    [
      "the subject over the kind of software",
      "heron client",
      { fern: "A client", moss: "Talks to heron" },
      ["moss"],
    ],
    [
      "a name's praise over a word that narrows it",
      "router",
      { "fern-router": "Routes", "tiny-router": "Routes" },
      ["tiny-router", "fern-router"],
    ],
    [
      "a part of a tool over its plugin",
      "parser",
      { "babel-fern": "A parser", "@babel/parser": "A parser" },
      ["@babel/parser", "babel-fern"],
    ],
  ])("takes %s", async (_, query, described, expected) => {
    const entries = Object.entries(described).map(([name, description]) => ({
      ...blankEntry(name as never),
      description,
    }));
    expect(ranked(entries, await readQuery(query, vocabularyOf(entries)))).toEqual(expected);
  });

  it("does not depend on the order in which candidates were drawn", async () => {
    await fc.assert(
      fc.asyncProperty(
        someEntries,
        someText,
        fc.constantFrom("relevance", "downloads", "growth"),
        async (entries, text, sort) => {
          const reading = await readQuery(text, vocabularyOf(entries));
          expect(ranked(entries.toReversed(), reading, sort)).toEqual(ranked(entries, reading, sort));
        },
      ),
      SEEDED,
    );
  });

  it("never lowers a package for more downloads, nor lifts it for being deprecated", async () => {
    await fc.assert(
      fc.asyncProperty(someEntries, someText, fc.nat(), async ([first, ...rest], text, more) => {
        const reading = await readQuery(text, vocabularyOf([first, ...rest]));
        const placeWith = (change) => ranked([{ ...first, ...change }, ...rest], reading).indexOf(first.name);
        const downloads = { ...first.downloads, month: first.downloads.month + more };
        expect(placeWith({ downloads })).toBeLessThanOrEqual(placeWith({}));
        expect(placeWith({ deprecated: true })).toBeGreaterThanOrEqual(placeWith({}));
      }),
      SEEDED,
    );
  });
});
