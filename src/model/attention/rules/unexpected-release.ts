// A recent release that looks like a stolen account's: a new publisher, lost provenance or a new install script.
import { addDays, type Day } from "../../day.ts";
import { formatDate } from "../../text/format.ts";
import { links } from "../../text/links.ts";
import { cutShort, listInWords } from "../../text/text.ts";
import { type RecentRelease, weakest } from "../evidence.ts";
import { RECENT_DAYS } from "../releases.ts";
import { defineRule } from "../rule.ts";

const WEIGHT = 1000;
const LONGEST_SCRIPT = 100;

const lapseOf = ({ published }: RecentRelease): Day =>
  addDays(published.slice(0, 10) as Day, RECENT_DAYS + 1);

function signsIn({
  publisher,
  firstTimePublisher,
  lostProvenance,
  newInstallScripts,
}: RecentRelease): string[] {
  const scripts = newInstallScripts ?? [];
  return [
    firstTimePublisher && `comes from a first-time publisher (${publisher})`,
    lostProvenance && "has lost its provenance",
    scripts.length > 0 && `has a new install script (${cutShort(scripts.join(", "), LONGEST_SCRIPT)})`,
  ].filter((sign) => typeof sign === "string");
}

const isWhollyKnown = ({ firstTimePublisher, newInstallScripts }: RecentRelease): boolean =>
  firstTimePublisher !== null && newInstallScripts !== null;

export const unexpectedRelease = defineRule({
  kind: "unexpected-release",
  label: "Unexpected release",
  role: "urgent",
  read({ card: { name }, registry: { releases }, today }) {
    if (!releases) return undefined;
    const recent = releases.value.filter((release) => today < lapseOf(release));
    const value = recent
      .filter((release) => signsIn(release).length > 0)
      .map((release) => ({
        id: release.version,
        text: `Version ${release.version} of ${formatDate(release.published)} ${listInWords(signsIn(release))}`,
        weight: WEIGHT,
        action: { label: "Review it", url: links.diff(name, release.previous, release.version) },
        task: {
          id: `release ${name} ${release.version}`,
          title: `Check who released ${name} ${release.version}`,
        },
        since: release.published,
        lapses: lapseOf(release),
      }));
    return {
      value,
      coverage: weakest(releases.coverage, recent.every(isWhollyKnown) ? "complete" : "partial"),
    };
  },
});
