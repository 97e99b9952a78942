import { expect, it } from "vitest";
import { hasFirstTimePublisher } from "./publishers.ts";

const trusted = { publisher: "GitHub Actions", trustedPublisher: "github" };
const by = (publisher) => ({ publisher, trustedPublisher: null });

it.each([
  ["the first release", [by("kim")], false],
  ["a returning publisher", [by("kim"), by("odile"), by("kim")], false],
  ["a newcomer", [by("kim"), by("odile")], true],
  ["a move to trusted publishing", [by("kim"), trusted], false],
  ["a person after trusted publishing alone", [trusted, by("kim")], true],
  ["a registry that names nobody", [by(null), by(null)], null],
  ["releases stored without publishers", [{}, by("kim")], null],
])("judges %s", (_case, history, expected) => {
  const releases = history.map((who, minor) => ({ version: `1.${minor}.0`, published: null, ...who }));
  expect(hasFirstTimePublisher(releases.at(-1), releases)).toBe(expected);
});

it("goes by date, so that a backport does not vouch for a release that came before it", () => {
  const releases = [
    { version: "2.0.0", published: "2024-02-01", ...by("odile") },
    { version: "1.0.1", published: "2024-03-01", ...by("odile") },
    { version: "1.0.0", published: "2024-01-01", ...by("kim") },
  ];
  expect(releases.map((release) => hasFirstTimePublisher(release, releases))).toEqual([true, false, false]);
});
