// What a careful engineer should know before installing a version, in a line or two. There is no score.
import { DAY_MS } from "../day.ts";
import type { Advisory } from "../package/advisory.ts";
import { isPlaceholder, type Manifest } from "../package/package.ts";
import { formatAge, formatBytes, plural } from "../text/format.ts";
import { listInWords } from "../text/text.ts";
import type { BundleSize } from "./bundle.ts";
import { CAPABILITY_WORDS, type CapabilityScan, kindsIn } from "./capabilities.ts";
import { brokenPackaging, type PackagingReport } from "./packaging.ts";
import { formatInstallSize, type InstallSize } from "./sizes.ts";

export const VERDICT_LEVELS = ["danger", "caution", "note"] as const;

/** The parts of a package's page that hold the evidence. */
export const EVIDENCE = [
  "notices",
  "facts",
  "versions",
  "tree",
  "size",
  "capabilities",
  "packaging",
  "provenance",
] as const;

export interface VerdictPoint {
  kind: string;
  level: (typeof VERDICT_LEVELS)[number];
  /** A short sentence. */
  text: string;
  evidence: (typeof EVIDENCE)[number];
}

export interface Verdict {
  /** That of the worst point. `note` is not an all-clear: see `unchecked`. */
  level: VerdictPoint["level"];
  /** Every point, and what was not checked, as plain sentences. */
  text: string;
  /** The worst first. */
  points: VerdictPoint[];
  /** Noun phrases. */
  unchecked: string[];
}

/** What is known of a version. `null` is unchecked. */
export interface Known {
  manifest: Manifest;
  /** Whether the tarball has confirmed the licence and scripts, which a registry can leave out. */
  filesRead: boolean;
  /** When the latest version was published. */
  lastRelease: string | null;
  advisories: Advisory[] | null;
  /** On what it installs. `complete` is false when some of that was not audited. */
  dependencyAdvisories: { advisories: Advisory[]; complete: boolean } | null;
  archived: boolean;
  lookalikeOf: string | null;
  firstTimePublisher: boolean;
  hasReplacement: boolean;
  capabilities: CapabilityScan | null;
  packaging: PackagingReport | null;
  bundle: BundleSize | null;
  install: InstallSize | null;
  cooldownDays: number;
  now: number;
}

const QUIET_DAYS = 730;

type Candidate = [
  kind: string,
  level: VerdictPoint["level"],
  evidence: VerdictPoint["evidence"],
  text: string | false | null,
];

const isSevere = ({ severity }: Advisory): boolean => severity === "high" || severity === "critical";

/** `advisories` come worst first. */
function advisoryPoint(
  kind: string,
  advisories: readonly Advisory[],
  where: string,
  evidence: VerdictPoint["evidence"],
): Candidate {
  const [worst] = advisories;
  if (advisories.some(({ malware }) => malware))
    return [`${kind}-malware`, "danger", evidence, `Malware is reported in ${where}.`];
  const text =
    advisories.length > 1
      ? `${advisories.length} advisories, up to ${worst?.severity}, affect`
      : `An advisory (${worst?.severity}) affects`;
  return [
    `${kind}-advisory`,
    advisories.some(isSevere) ? "danger" : "caution",
    evidence,
    Boolean(worst) && `${text} ${where}.`,
  ];
}

function concerns(known: Known): Candidate[] {
  const { manifest, capabilities, packaging, now, lookalikeOf } = known;
  const { published } = manifest;
  const broken = packaging ? brokenPackaging(packaging).map(({ breaks }) => breaks) : [];
  const tooNew = published !== null && now - Date.parse(published) < known.cooldownDays * DAY_MS;
  return [
    advisoryPoint("own", known.advisories ?? [], "this version", "notices"),
    advisoryPoint("dependency", known.dependencyAdvisories?.advisories ?? [], "what it installs", "tree"),
    [
      "placeholder",
      "danger",
      "notices",
      isPlaceholder(manifest.version, manifest.description) && "It is a placeholder, with no real code.",
    ],
    ["deprecated", "danger", "notices", manifest.deprecated !== null && "It is deprecated."],
    ["unloadable", "danger", "packaging", broken.includes("loading") && "It cannot be loaded as published."],
    [
      "lookalike",
      "caution",
      "notices",
      lookalikeOf && `Its name is close to that of ${lookalikeOf}, which is far more used.`,
    ],
    [
      "obfuscated",
      "caution",
      "capabilities",
      capabilities && kindsIn(capabilities).includes("obfuscated") && "Some of its code is obfuscated.",
    ],
    [
      "install-script",
      "caution",
      "facts",
      manifest.installScripts.length > 0 && "It runs a script when installed.",
    ],
    [
      "provenance-dropped",
      "caution",
      "provenance",
      manifest.provenanceLostSince && `It lacks the provenance that ${manifest.provenanceLostSince} had.`,
    ],
    [
      "first-time-publisher",
      "caution",
      "provenance",
      known.firstTimePublisher && `${manifest.publisher} had never published it before.`,
    ],
    [
      "too-new",
      "caution",
      "versions",
      tooNew &&
        `It was published ${formatAge(published, now)}, inside the ${known.cooldownDays}-day cooldown.`,
    ],
    [
      "no-license",
      "caution",
      "facts",
      manifest.licenses.length === 0 && known.filesRead && "It states no licence.",
    ],
    ["archived", "caution", "notices", known.archived && "Its repository is archived."],
    [
      "wrong-types",
      "caution",
      "packaging",
      broken.includes("types") && "Its types are wrong for some users.",
    ],
  ];
}

function notes({ capabilities, bundle, install, lastRelease, hasReplacement, now }: Known): Candidate[] {
  const abilities = (capabilities ? kindsIn(capabilities) : [])
    .filter((kind) => kind !== "obfuscated")
    .map((kind) => CAPABILITY_WORDS[kind]);
  const isQuiet = lastRelease !== null && now - Date.parse(lastRelease) > QUIET_DAYS * DAY_MS;
  const gzipped = bundle?.nodeBuiltins.length === 0 ? bundle.gzipped : null;
  const costs = [
    gzipped !== null && `bundles to ${formatBytes(gzipped)} gzipped`,
    install?.bytes != null &&
      `installs ${formatInstallSize(install)} in ${plural(install.packages, "package")}`,
  ].filter((cost) => cost !== false);
  return [
    ["replaceable", "note", "notices", hasReplacement && "You may not need it."],
    ["quiet", "note", "versions", isQuiet && `Its last release was ${formatAge(lastRelease, now)}.`],
    [
      "capabilities",
      "note",
      "capabilities",
      abilities.length > 0 && `Its code ${listInWords(abilities, 6)}.`,
    ],
    ["size", "note", "size", costs.length > 0 && `It ${costs.join(" and ")}.`],
  ];
}

function gaps({ filesRead, advisories, dependencyAdvisories, capabilities, packaging }: Known): string[] {
  return [
    advisories === null && "advisories",
    !filesRead && "its licence and install scripts",
    !dependencyAdvisories?.complete &&
      (dependencyAdvisories ? "some of its dependencies" : "its dependencies"),
    capabilities === null ? "its code" : capabilities.incomplete && "some of its code",
    (packaging === null || packaging.incomplete) && "its packaging",
  ].filter((gap) => typeof gap === "string");
}

/** Names only what was looked at and not found. */
function absences({ filesRead, advisories, packaging }: Known): Candidate {
  const absent = [
    advisories !== null && "known advisory",
    "deprecation",
    filesRead && "install script",
    packaging?.incomplete === false &&
      packaging.findings.every(({ level }) => level !== "error") &&
      "packaging error",
  ].filter((name) => name !== false);
  return ["nothing-found", "note", "facts", `No ${listInWords(absent, 4).replace(" and ", " or ")}.`];
}

export const uncheckedText = (unchecked: readonly string[]): string | null =>
  unchecked.length > 0 ? `Not checked: ${unchecked.join(", ")}.` : null;

export function verdictOn(known: Known): Verdict {
  const found = concerns(known).filter(([, , , text]) => text);
  const points = [...(found.length > 0 ? found : [absences(known)]), ...notes(known)]
    .flatMap(([kind, level, evidence, text]) => (text ? [{ kind, level, text, evidence }] : []))
    .sort((a, b) => VERDICT_LEVELS.indexOf(a.level) - VERDICT_LEVELS.indexOf(b.level));
  const unchecked = gaps(known);
  const text = [...points.map((point) => point.text), uncheckedText(unchecked)].filter(Boolean).join(" ");
  return { level: points[0]?.level ?? "note", text, points, unchecked };
}
