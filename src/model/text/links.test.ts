import fc from "fast-check";
import { expect, it } from "vitest";
import { links, withParams } from "./links.ts";

const SITE = "https://site.example.test";
const anyText = fc.string({ unit: fc.constantFrom(...'a1/\\?#&=+%@:, "<\né🌿', "%2F"), minLength: 1 });

it("keeps addresses readable", () => {
  expect([
    links.package("@acme/ui", "^1 || 2", { tab: "files", file: "lib/a.js" }),
    links.account("odile", { page: 0, sort: undefined, q: "" }),
    links.compare(["a+b", "@acme/ui"]),
    links.badge("version", "@acme/ui"),
    links.feed("pkg:@acme/ui"),
    links.api("packages", "@acme/ui@1"),
  ]).toEqual([
    "/pkg:@acme/ui@%5E1%20%7C%7C%202?tab=files&file=lib/a.js",
    "/@odile?page=0",
    "/compare?packages=a%2Bb,@acme/ui",
    "/badge/version/@acme/ui.svg",
    "/feed/pkg:@acme/ui.xml",
    "/api/v1/packages/@acme/ui@1",
  ]);
});

it("carries any version and any parameter to the server unchanged", () => {
  fc.assert(
    fc.property(anyText, anyText, (wanted, file) => {
      const url = new URL(links.package("@acme/ui", wanted, { file }), SITE);
      expect([url.origin, decodeURIComponent(url.pathname), [...url.searchParams], url.hash]).toEqual([
        SITE,
        `/pkg:@acme/ui@${wanted}`,
        [["file", file]],
        "",
      ]);
    }),
  );
});

it("takes half of a surrogate pair, as left by cutting text short", () => {
  expect(withParams("/search", { q: "a\ud83c" })).toBe("/search?q=a%EF%BF%BD");
});
