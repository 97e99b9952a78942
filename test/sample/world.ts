// A made-up registry for `npm run sample`, screenshots and tests. The same day always gives the same data.
import { DAY_MS, dayFromNumber } from "../../src/model/day.ts";
import { modifiedAt } from "../builders/fixture.ts";
import { aPackage, aSecurityHolder, type PackageBuilder } from "../builders/package.ts";
import type { Upstreams } from "../stand-ins/upstreams.ts";
import { addSampleActivity } from "./activity.ts";
import { COMMUNITY_PACKAGES } from "./community.ts";
import { wholeRegistryCurve } from "./curves.ts";
import { fromSpec } from "./from-spec.ts";
import { MAINTAINER, MAINTAINER_PACKAGES } from "./maintainer.ts";
import { ORGANISATION, ORGANISATION_PACKAGES } from "./organisation.ts";
import { readCodePackages } from "./read-code.ts";
import { upgradePackages } from "./upgrades.ts";

const SPECS = [...COMMUNITY_PACKAGES, ...ORGANISATION_PACKAGES, ...MAINTAINER_PACKAGES];
const LATEST = new Map(SPECS.map(({ name, version }) => [name, version]));
const OUTAGE_DAYS_AGO = [19, 67, 68, 69, 129, 410, 411, 845, 846, 847, 848, 1613];

/** The notable names. */
export const SAMPLE = {
  maintainer: MAINTAINER,
  organisation: ORGANISATION,
  accounts: [...new Set(SPECS.flatMap(({ maintainers }) => maintainers)), ORGANISATION],
  /** Every package that has a page, deprecated ones included. */
  names: SPECS.map(({ name }) => name),
  flagship: "fernwick",
  richReadmes: ["fernwick", "tarnloom", "@quillmoor/core"],
  rivals: ["fernwick", "routebracken", "swiftsedge"],
  manyVersions: "packpartridge",
  deepTree: "@quillmoor/cli",
  installScript: "litelapwing",
  typedSeparately: "routebracken",
  droppedProvenance: "cronheath",
  spike: "moonmoth",
  surging: "vectorvole",
  uncounted: "sproutline",
  deprecated: "oldreed",
  archived: "bowerbramble",
  unpublished: "vanishvetch",
  placeholders: ["fernwikc", "stagedstork"],
  /** For each kind of reason, one of the maintainer's packages that shows it. */
  reasons: {
    "unexpected-release": "cronheath",
    advisory: "zipheron",
    "exposed-version": "mosskit",
    packaging: "globgorse",
    "accidental-break": "diffdock",
    unanswered: "tablewren",
    unreleased: "mosskit",
    "deprecated-dependency": "fetchotter",
    "outdated-dependency": "confinch",
    "open-issues": "tablewren",
    falling: "gruntlebee",
    "old-major": "mosskit",
    "missing-metadata": "slugbeetle",
  },
  vulnerableDependency: "fernwick",
  clean: ["pathmoss", "mimeleaf", "crcmarten", "backoffern", "clampetal", "oncewillow"],
};

function remnants(today: number): PackageBuilder[] {
  const daysAgo = (days: number): number => (today - days) * DAY_MS;
  const [securityHolder, staged] = SAMPLE.placeholders;
  return [
    aPackage(SAMPLE.unpublished).version("1.0.0").published(daysAgo(41)).unpublished(daysAgo(39)),
    aSecurityHolder(securityHolder).published(daysAgo(1.5)),
    aPackage(staged).version("0.0.0-stage").published(daysAgo(0.5)),
  ];
}

/** The changes feed lists packages in the order of adding. */
function byLastChange(builders: PackageBuilder[]): PackageBuilder[] {
  return builders
    .map((builder) => ({ builder, changed: Date.parse(modifiedAt(builder.build())) }))
    .sort((a, b) => a.changed - b.changed)
    .map(({ builder }) => builder);
}

export function addSampleWorld(up: Upstreams, now: number | string | Date): void {
  const today = Math.floor(new Date(now).getTime() / DAY_MS);
  up.add(
    byLastChange([
      ...SPECS.map((spec) => fromSpec(spec, today, LATEST)),
      ...remnants(today),
      ...upgradePackages(today),
      ...readCodePackages(today),
    ]),
  );
  addSampleActivity(up, today);
  up.downloads.wholeRegistry = wholeRegistryCurve(today);
  up.downloads.outage(...OUTAGE_DAYS_AGO.map((daysAgo) => dayFromNumber(today - daysAgo)));
}

/** Takes this week's news out of the world, or puts it back. */
export function setSampleNews(up: Upstreams, now: number, happened: boolean): void {
  const changing = SPECS.filter(({ earlier }) => earlier);
  up.add(
    changing.map((spec) =>
      fromSpec(happened ? spec : { ...spec, ...spec.earlier }, Math.floor(now / DAY_MS), LATEST),
    ),
  );
}
