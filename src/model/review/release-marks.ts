// What each release changed from the one before it, as far as the registry's list tells.
import { formatInWords } from "../package/file-facts.ts";
import type { Release } from "../package/package.ts";
import { isPrerelease } from "../package/versions.ts";
import { formatGrowth } from "../text/format.ts";
import { licenseChange } from "./license-change.ts";
import { isNotableSizeChange } from "./rules/size.ts";

export const MARK_KINDS = ["install-scripts", "publisher", "license", "format", "engines", "size"] as const;

export interface ReleaseMark {
  kind: (typeof MARK_KINDS)[number];
  text: string;
  /** Whether it can harm or break those who take it. */
  warns: boolean;
}

/** `releases` are highest first. A stable release follows the stable one before it, where there is one. */
export function previousRelease(releases: readonly Release[], index: number): Release | undefined {
  if (!isPrerelease(releases[index]?.version ?? "")) {
    for (let at = index + 1; at < releases.length; at++)
      if (!isPrerelease(releases[at]?.version ?? "")) return releases[at];
  }
  return releases[index + 1];
}

type Mark = (
  before: Release,
  after: Release,
  isFirstByPublisher: boolean,
) => Omit<ReleaseMark, "kind"> | null;

const enginesOf = ({ engines = [] }: Release): string =>
  engines
    .map((pair) => pair.join(" ").replace(/([<>=]) /g, "$1"))
    .sort()
    .join(", ");

// A field that is absent is unknown, and marks nothing.
const MARKS: Record<ReleaseMark["kind"], Mark> = {
  "install-scripts"({ installScripts: before }, { installScripts: after }) {
    if (!before || !after || before.join() === after.join()) return null;
    const change = before.length === 0 ? "added" : after.length === 0 ? "removed" : "changed";
    return { text: `install script ${change}`, warns: after.length > 0 };
  },
  publisher(before, { publisher, trustedPublisher }, isFirst) {
    if (trustedPublisher)
      return before.trustedPublisher === null ? { text: "trusted publishing", warns: false } : null;
    if (!before.publisher || !publisher || before.publisher === publisher) return null;
    return {
      text: `${isFirst ? "first release " : ""}by ${publisher}`,
      warns: isFirst || Boolean(before.trustedPublisher),
    };
  },
  license({ licenses: before }, { licenses: after }) {
    const change = before && after ? licenseChange(before, after) : "same";
    return change === "same"
      ? null
      : { text: `licence now ${after?.join(" OR ") || "none"}`, warns: change === "changed" };
  },
  format: ({ format: before }, { format: after }) =>
    before && after && before !== after
      ? { text: `now ${formatInWords(after, null)}`, warns: after !== "dual" }
      : null,
  engines(before, after) {
    if (!before.engines || !after.engines || enginesOf(before) === enginesOf(after)) return null;
    return { text: enginesOf(after) ? `needs ${enginesOf(after)}` : "engines removed", warns: false };
  },
  size: ({ unpackedSize: before }, { unpackedSize: after }) =>
    before !== null && after !== null && isNotableSizeChange(before, after)
      ? { text: `size ${formatGrowth(after / before - 1)}`, warns: false }
      : null,
};

/** Gives the marks of the release at an index. They are worked out when asked for, as a page shows few of thousands. */
export function releaseMarks(releases: readonly Release[]): (index: number) => ReleaseMark[] {
  const firsts = new Map<Release["publisher"], Release>();
  for (const release of releases) {
    const first = firsts.get(release.publisher);
    if (!first || (release.published ?? "") <= (first.published ?? ""))
      firsts.set(release.publisher, release);
  }
  return (index) => {
    const [before, after] = [previousRelease(releases, index), releases[index]];
    if (!before || !after) return [];
    return MARK_KINDS.flatMap((kind) => {
      const mark = MARKS[kind](before, after, firsts.get(after.publisher) === after);
      return mark ? { kind, ...mark } : [];
    });
  };
}
