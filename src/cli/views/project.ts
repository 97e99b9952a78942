import {
  fixText,
  groupProblems,
  isMinor,
  type Problem,
  pathText,
  problemLabel,
} from "../../model/project/problem.ts";
import type { Verdict } from "../../model/project/saved.ts";
import { formatDate, plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { ProjectAnswer } from "../../services/answers/project.ts";
import { gapsByCause } from "../../services/project/gate.ts";
import { isQuiet, scopeText, verdictOf } from "../../services/project/summary.ts";
import { hangingIndent, labelled, wrapped } from "../output/layout.ts";
import { paragraphs } from "../output/screen.ts";
import { type Column, table } from "../output/table.ts";
import {
  accent,
  bad,
  dim,
  good,
  joined,
  type Line,
  line,
  stacked,
  strong,
  type Text,
  warn,
} from "../output/text.ts";
import { asOfNote, monthFigure, versionText } from "./cards.ts";
import { bullet, bySeverity } from "./figures.ts";

type Row = ProjectAnswer["dependencies"][number];

export const verdictText = ({ tone, text }: Verdict): Text => ({ good, warn, bad })[tone](text);

function stateText({ status, latest, lag, advisories, deprecated }: Row): Text {
  if (advisories?.[0]) return bySeverity(advisories[0].severity, "vulnerable");
  if (deprecated !== null) return bad("deprecated");
  if (status === "external") return dim("not from a registry");
  if (status === "missing") return bad(latest ? "no such version" : "not found");
  if (status !== "checked") return warn("unchecked");
  if (lag) return (lag === "major" ? warn : dim)(`${lag} behind`);
  return advisories ? good("up to date") : warn("advisories unchecked");
}

const COLUMNS: Column<Row>[] = [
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
    cell: ({ downloads }) => typeof downloads?.month === "number" && monthFigure(downloads),
    align: "right",
    spare: 5,
  },
  { title: "State", cell: stateText },
];

const detailsOf = ({ replacement, workspaces }: Row, width: number): Line[] =>
  [replacement?.text, workspaces.length > 0 && dim(`In ${listInWords(workspaces)}`)].flatMap((each) =>
    bullet(each, width),
  );

function problemBlock(group: readonly [Problem, ...Problem[]], width: number): Line[] {
  const [first] = group;
  const { name, version, dev, path, fix } = first;
  const fixed = fixText(first);
  return [
    ...wrapped(joined([strong(`${name} ${version}`), dev ? dim("dev") : "production"]), width),
    ...group.flatMap((each) =>
      hangingIndent(
        dim("  • "),
        [bySeverity(each.severity, `${problemLabel(each)}: `), each.text, each.url && dim(` ${each.url}`)],
        width,
      ),
    ),
    ...(path.length > 1 ? hangingIndent(dim("  Path  "), pathText(first), width) : []),
    ...(fixed ? hangingIndent(dim("  Fix   "), fixed, width) : []),
    // Never wrapped, so that it can be copied.
    ...(fix?.command ? [line("        ", accent(fix.command))] : []),
  ];
}

function summaryOf(report: ProjectAnswer, folded: readonly Problem[], quiet: number): [string, Text][] {
  const namesOf = (kind: Problem["kind"]): string =>
    listInWords([...new Set(folded.filter((each) => each.kind === kind).map(({ name }) => name))], 5);
  return [
    ["Install scripts", namesOf("install-script")],
    ["Duplicates", namesOf("duplicate")],
    [
      "Not judged",
      listInWords(
        report.notJudged.map(({ name }) => name),
        10,
      ),
    ],
    ["Not shown", quiet > 0 && plural(quiet, "other direct dependency", "other direct dependencies")],
  ];
}

/** Without `all`, minor problems and rows with nothing wrong are only counted. */
export function projectView(report: ProjectAnswer, all: boolean, width: number): Line[] {
  const { name, dependencies, problems, unchecked, ignored, notes } = report;
  const folded = all ? [] : problems.filter(isMinor);
  const rows = dependencies.filter((row) => all || !isQuiet(row));
  const quiet = dependencies.length - rows.length;
  const section = (title: Text, items: readonly Text[]): Line[] =>
    items.length > 0 ? [...wrapped(title, width), ...items.flatMap((item) => bullet(item, width))] : [];
  return stacked(
    paragraphs(
      joined([strong(name ?? "This project"), dim(scopeText(report))]),
      verdictText(verdictOf(report)),
    )(width),
    ...groupProblems(problems.filter((each) => all || !isMinor(each))).map((group) =>
      problemBlock(group, width),
    ),
    section(
      warn("Could not be checked"),
      gapsByCause(unchecked).map(({ names, text }) => [strong(names), `: ${text}`]),
    ),
    section(
      dim("Ignored"),
      ignored.map((each) => [
        strong(each.name),
        ` ${each.ids[0] ?? each.kind}, until ${formatDate(each.expires)}: ${each.reason}`,
      ]),
    ),
    table(rows, { columns: COLUMNS, details: detailsOf }, width),
    labelled(summaryOf(report, folded, quiet), width),
    paragraphs(
      asOfNote(rows),
      ...notes.map((note) => warn(note)),
      dim(all && report.lookalikesUnchecked),
      folded.length + quiet > 0 && dim("Add --all to list everything."),
    )(width),
  );
}
