import { formatCompact, formatCount, plural } from "../../model/text/format.ts";
import { advisoriesFrom, type JudgedDependency, type ProjectReport } from "../../services/project/project.ts";
import { labelled, wrapped } from "../output/layout.ts";
import { paragraphs } from "../output/screen.ts";
import { type Column, table } from "../output/table.ts";
import { bad, dim, good, joined, type Line, stacked, strong, type Text, warn } from "../output/text.ts";
import { versionText } from "./cards.ts";
import { advisoryText, bullet, bySeverity, tally } from "./figures.ts";

function stateText({ status, latest, lag, advisories, deprecated }: JudgedDependency): Text {
  if (advisories?.[0]) return bySeverity(advisories[0].severity, "vulnerable");
  if (deprecated !== null) return bad("deprecated");
  if (status === "external") return dim("not from a registry");
  if (status === "missing") return bad(latest ? "no such version" : "not found");
  if (status !== "checked") return warn("unchecked");
  if (lag) return (lag === "major" ? warn : dim)(`${lag} behind`);
  return good("up to date");
}

const COLUMNS: Column<JudgedDependency>[] = [
  { title: "Package", cell: ({ name }) => strong(name) },
  { title: "Kind", cell: ({ kind }) => dim(kind), spare: 3 },
  { title: "Wanted", cell: ({ spec }) => versionText(spec), spare: 4 },
  { title: "Current", cell: ({ version }) => versionText(version), spare: 1 },
  {
    title: "Latest",
    cell: ({ latest, lag }) => (lag ? versionText(latest) : dim(versionText(latest))),
    spare: 2,
  },
  {
    title: "30 days",
    cell: ({ downloads }) => typeof downloads?.month === "number" && formatCompact(downloads.month),
    align: "right",
    spare: 5,
  },
  { title: "State", cell: stateText },
];

function detailsOf(
  { advisories, deprecated, replacement, workspaces }: JudgedDependency,
  width: number,
): Line[] {
  const findings = [...(advisories ?? []).map(advisoryText), deprecated, replacement?.text].filter(Boolean);
  const where = findings.length > 0 && workspaces.length > 0 && dim(`In ${workspaces.join(", ")}`);
  return [...findings, where].flatMap((finding) => bullet(finding, width));
}

function indirectBlock({ indirect }: ProjectReport, width: number): Line[] {
  const found = indirect.advisories.flatMap(({ name, version, advisory }) =>
    bullet([strong(`${name} ${version}`), " ", advisoryText(advisory)], width),
  );
  return found.length > 0 ? [...wrapped(dim("In indirect dependencies"), width), ...found] : [];
}

function summaryOf(report: ProjectReport): [string, Text][] {
  const { dependencies, indirect, unaudited, source } = report;
  const advisories = advisoriesFrom(report, "info");
  const counted = (label: string, test: (each: JudgedDependency) => unknown): Text =>
    dependencies.some(test) && `${formatCount(dependencies.filter(test).length)} ${label}`;
  const rest =
    source === "lockfile" ? `${formatCount(indirect.total)} indirect` : dim("indirect ones need a lock file");
  return [
    ["Dependencies", joined([`${formatCount(dependencies.length)} direct`, rest])],
    [
      "Advisories",
      joined([
        ...tally(advisories),
        unaudited > 0 && warn(`${plural(unaudited, "package")} unchecked`),
        unaudited === 0 && advisories.length === 0 && good("None known"),
      ]),
    ],
    [
      "To look at",
      joined([
        counted("deprecated", ({ deprecated }) => deprecated !== null),
        counted("not found", ({ status }) => status === "missing"),
        counted("a major behind", ({ lag }) => lag === "major"),
        counted("replaceable", ({ replacement }) => replacement),
      ]),
    ],
  ];
}

export function projectView(report: ProjectReport, width: number): Line[] {
  const { name, source, dependencies, notes } = report;
  const versions = source === "lockfile" ? "as locked" : "as a fresh install picks them";
  return stacked(
    wrapped(joined([strong(name ?? "This project"), dim(`dependencies ${versions}`)]), width),
    table(dependencies, { columns: COLUMNS, details: detailsOf }, width),
    indirectBlock(report, width),
    labelled(summaryOf(report), width),
    paragraphs(...notes.map((note) => warn(note)))(width),
  );
}
