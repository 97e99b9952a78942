import { publisherText } from "../../model/checks/provenance.ts";
import { toBuckets } from "../../model/downloads/buckets.ts";
import { causeOf, foundValue } from "../../model/lookup.ts";
import { formatInWords } from "../../model/package/file-facts.ts";
import { typesPackageOf } from "../../model/package/names.ts";
import { placeholderText } from "../../model/package/package.ts";
import { lookalikeReason } from "../../model/search/lookalike.ts";
import { formatAge, formatBytes, formatCount, formatDate, plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { PackageAnswer } from "../../services/answers/package.ts";
import { toPoints } from "../../services/answers/points.ts";
import type { Overview } from "../../services/package/overview.ts";
import { COUNTS_ADVICE } from "../../services/switched-off.ts";
import { labelled, wrapped } from "../output/layout.ts";
import { fits } from "../output/measure.ts";
import {
  accent,
  bad,
  dim,
  good,
  joined,
  type Line,
  stacked,
  strong,
  type Text,
  warn,
} from "../output/text.ts";
import { advisoryText, bullet, downloadFacts, tally, weeklyChart } from "./figures.ts";

const MOST_NAMED = 8;
const MOST_ADVISORIES = 3;

const noted = (text: Text, note: string | undefined): Text => joined([text, note && dim(note)]);

function typesText({ name, types }: PackageAnswer): Text {
  if (types === "definitely-typed") return typesPackageOf(name);
  return types ? { bundled: "Bundled", none: "None" }[types] : dim("unknown");
}

function warningsOf(answer: PackageAnswer): Text[] {
  const { deprecation, advisories, github, installScripts, provenanceLostSince, replacement } = answer;
  return [
    deprecation !== null && [bad("Deprecated: "), deprecation],
    answer.placeholder && [bad("Not a real package: "), placeholderText(answer.version ?? "")],
    ...(advisories ?? []).map((advisory) => advisoryText(advisory)),
    ...(answer.dependencyAdvisories ?? [])
      .slice(0, MOST_ADVISORIES)
      .map(({ advisory, path }) => advisoryText(advisory, path)),
    github?.archived && warn("Its repository is archived."),
    installScripts.length > 0 && [warn("Runs code when installed: "), installScripts.join(", ")],
    provenanceLostSince && [warn("No provenance, "), `although ${provenanceLostSince} had it.`],
    replacement && [replacement.text, replacement.url && dim(` ${replacement.url}`)],
  ];
}

function advisoriesText({ advisories, dependencyAudit }: Overview["facts"]): Text {
  if (advisories.status !== "found") return [warn("Unchecked. "), dim(causeOf(advisories))];
  const audit = foundValue(dependencyAudit);
  const below = audit?.advisories.map(({ advisory }) => advisory) ?? [];
  if (advisories.value.length + below.length === 0 && audit?.unchecked === 0) return good("None known");
  return joined([
    advisories.value.length > 0 ? joined(tally(advisories.value)) : "None on this version",
    below.length > 0 && ["in dependencies: ", joined(tally(below), ", ")],
    audit
      ? audit.unchecked > 0 && warn(`${plural(audit.unchecked, "dependency", "dependencies")} unchecked`)
      : warn("dependencies unchecked: run pkgstats tree"),
  ]);
}

function dependenciesText({ dependencies }: PackageAnswer): Text {
  const names = dependencies.map(({ name }) => name);
  return names.length === 0
    ? "None"
    : [formatCount(names.length), dim(`: ${listInWords(names, MOST_NAMED)}`)];
}

function factsOf(answer: PackageAnswer, { manifest, facts }: Overview): [string, Text][] {
  const { name, version, tags, licenses, format, engines, unpackedSize, github, homepage, repository } =
    answer;
  const { notes, shape } = answer;
  const unread = manifest.installFieldsOnly && dim("unknown");
  const isLatest = version === tags.latest;
  const otherTags = Object.entries(tags).filter(([, tagged]) => tagged !== version);
  return [
    ["Install", !answer.placeholder && accent(`npm install ${name}${isLatest ? "" : `@${version}`}`)],
    ["Licence", noted(licenses.join(", ") || unread || warn("None declared"), notes.licenses)],
    ["Types", noted(typesText(answer), notes.types)],
    [
      "Modules",
      noted(
        joined([
          unread || (formatInWords(format, shape) ?? dim("not settled")),
          engines.node && `Node ${engines.node}`,
        ]),
        notes.format,
      ),
    ],
    ["Files", shape === null && dim("Could not be read, so the facts above are the registry's claims.")],
    ["Unpacked size", unpackedSize !== null && formatBytes(unpackedSize)],
    ["Dependencies", dependenciesText(answer)],
    ["Advisories", advisoriesText(facts)],
    ["Published by", publisherText(answer)],
    ["Provenance", answer.provenance && good("Attested")],
    ["Other tags", joined(otherTags.slice(0, MOST_NAMED).map(([tag, tagged]) => [dim(`${tag} `), tagged]))],
    [
      "Maintainers",
      listInWords(
        answer.maintainers.map((maintainer) => `@${maintainer}`),
        MOST_NAMED,
      ),
    ],
    ["Keywords", listInWords(answer.keywords, 2 * MOST_NAMED)],
    ["Repository", repository],
    [
      "GitHub",
      github &&
        joined([plural(github.stars, "star"), `${formatCount(github.openIssues)} open issues and PRs`]),
    ],
    ["Homepage", homepage?.replace(/#readme$/, "") !== repository && homepage],
  ];
}

export function packageView(answer: PackageAnswer, overview: Overview, now: number, width: number): Line[] {
  const { name, version, published, description } = answer;
  const { series, lookalikeOf } = overview;
  const year = foundValue(series);
  const title = [
    [strong(name), " ", accent(version)],
    published && dim(`${formatDate(published)}, ${formatAge(published, now)}`),
  ];
  const heading = fits(joined(title), width) ? [joined(title)] : title;
  const cause = series.status === "found" ? "Not counted yet." : causeOf(series, "Not counted yet.");
  const noCounts = series.status === "off" ? `${cause} ${COUNTS_ADVICE}` : cause;
  return stacked(
    [...heading, description].flatMap((text) => wrapped(text, width)),
    [
      lookalikeOf && [warn(`Did you mean ${lookalikeOf.name}? `), lookalikeReason(lookalikeOf)],
      ...warningsOf(answer),
    ].flatMap((warning) => bullet(warning, width)),
    year && weeklyChart(toPoints(toBuckets(year, "week")), width),
    labelled([...downloadFacts(answer, noCounts), ...factsOf(answer, overview)], width),
  );
}
