import { describe, expect, it } from "vitest";
import { changelogSections } from "./changelog.ts";
import { isBetween, pickGuides, releasesOfPackage } from "./release-notes.ts";

const RELEASES = ["1.0.0", "1.1.0", "2.0.0", "2.1.0"];
const between = (text: string) =>
  changelogSections(
    text,
    (version) => isBetween(version, "1.0.0", "2.0.0"),
    (version) => RELEASES.includes(version),
  );

describe("a changelog", () => {
  it.each([
    "## V",
    "# vV",
    "## [V] - 2020-01-02",
    "### [V](https://git.example.test/compare/v0.1.0...v9.0.0) (2020-01-02)",
    "V / 2020-01-02\n==========",
    "Version V\n---------",
    "## fernwick@V",
    "## @acme/fernwick V",
    "## 2020-01-02, Version V (Stable)",
    "## 2020.01.02, Version V",
    "## Jan 2, 2020 - vV",
    '<a name="V"></a>\n## <small>V</small>',
    "**V**",
    "vV:",
    "2020-01-02 V",
    "* V",
  ])("gives just the versions between under headings like %j", (heading) => {
    const text = RELEASES.toReversed().map(
      (v, n) => `${heading.replace(/V(?!e)/g, v)}\n\n  - note ${"dcba"[n]}\n`,
    );
    const sections = between(`# Changes\n\n${text.join("\n")}`);
    expect(sections.map(({ version, text }) => [version, text.match(/note \w/g)])).toEqual([
      ["2.0.0", ["note c"]],
      ["1.1.0", ["note b"]],
    ]);
  });

  it("keeps a section's own headings, code and link definitions", () => {
    const [section, ...others] = between(
      "## 2.0\n### Node 18.0\n```sh\n# 1.1.0\n```\n1.1.0 was slow, see [#4].\n## 1.0.0\nold [#3]\n\n[#3]: https://example.test/3\n[#4]: https://example.test/4",
    );
    expect(others).toEqual([]);
    expect(section.text).toBe(
      "### Node 18.0\n```sh\n# 1.1.0\n```\n1.1.0 was slow, see [#4].\n\n[#4]: https://example.test/4",
    );
  });
});

describe("a repository's releases", () => {
  const versions = (tags: string[], name: string, directory: string | null = null) => [
    ...releasesOfPackage(
      tags.map((tag) => ({ tag })),
      name,
      directory,
    ).keys(),
  ];

  it("are matched by bare tags", () => {
    expect(
      versions(["v1.0.0", "1.1.0", "release-1.2.0", "v2.0.0-rc.1", "nightly", "other@3.0.0"], "ui"),
    ).toEqual(["1.0.0", "1.1.0", "1.2.0", "2.0.0-rc.1"]);
  });

  it("are matched by a monorepo's tags, whose bare ones are another package's", () => {
    const tags = [
      "@acme/ui@1.0.0",
      "ui-v1.1.0",
      "packages/ui/v1.2.0",
      "acme-ui_v1.3.0",
      "@acme/ui-kit@4.0.0",
      "v9.0.0",
    ];
    expect(versions(tags, "@acme/ui", "packages/ui")).toEqual(["1.0.0", "1.1.0", "1.2.0", "1.3.0"]);
    expect(versions(["v9.0.0"], "@acme/ui", "packages/ui")).toEqual(["9.0.0"]);
  });
});

it("picks the migration guides of the majors crossed", () => {
  const all = [
    "docs/Migration-Guide-V4.md",
    "docs/Migration-Guide-V5.md",
    "docs/migrating-from-v4.md",
    "docs/upgrade/v3-to-v4.md",
    "UPGRADING",
    "lib/migrate.js",
  ];
  expect(pickGuides(all, "4.2.0", "5.0.0")).toEqual([
    "docs/Migration-Guide-V5.md",
    "docs/migrating-from-v4.md",
    "UPGRADING",
  ]);
  expect(pickGuides(all, "5.0.0", "5.1.0")).toEqual([]);
});
