// A review: the verdict, then its findings, notes and files.
import { decodeHTML } from "entities/decode";
import { foundValue } from "../../model/lookup.ts";
import { type FileChange, inReadingOrder, totalLines } from "../../model/review/file-change.ts";
import { atLevel, type Finding } from "../../model/review/finding.ts";
import type { ReleaseNote } from "../../model/review/release-notes.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import type { Review } from "../../services/review/review.ts";
import { clipped, hangingIndent, wrapped } from "../output/layout.ts";
import { bad, dim, good, joined, type Line, line, stacked, strong, type Text, warn } from "../output/text.ts";

const MOST = { breaks: 40, witnesses: 3, others: 8, files: 12, notes: 10, noteLines: 10, signatureLines: 6 };

const TONED = { bad, warn, plain: line };

export const bullet = (text: Text, width: number): Line[] => hangingIndent("  - ", text, width);

export const section = (title: Text, lines: readonly Line[]): Line[] =>
  lines.length > 0 ? [strong(title), ...lines] : [];

/** The first `most`, and a line that counts the rest. */
export const some = <T>(items: readonly T[], most: number, view: (item: T) => Line[]): Line[] => [
  ...items.slice(0, most).flatMap(view),
  ...(items.length > most
    ? [dim(`  and ${formatCount(items.length - most)} more; --json has them all`)]
    : []),
];

export function signatures(
  { before, after }: { before?: string | null; after?: string | null },
  width: number,
): Line[] {
  const side = (lead: Line, text: string | null | undefined): Line[] => {
    const lines = text?.split("\n") ?? [];
    const shown =
      lines.length > MOST.signatureLines ? [...lines.slice(0, MOST.signatureLines - 1), "…"] : lines;
    return shown.flatMap((each) => hangingIndent(["      ", lead], each, width));
  };
  return [...side(bad("- "), before), ...side(good("+ "), after)];
}

export function findingView(finding: Finding, width: number): Line[] {
  const { text, file, line: at, url, entry, level } = finding;
  const place = url ?? (file && file !== "package.json" && (at ? `${file}:${at}` : file));
  const showsSignature = entry !== undefined && level === "breaking";
  return [
    ...bullet([text, place && [" ", dim(place)]], width),
    ...(showsSignature ? signatures(finding, width) : []),
  ];
}

/** Whole and unwrapped, so that it can be pasted. */
function witnessView({ witness }: Finding): Line[] {
  const code = witness?.code.trim().split("\n") ?? [];
  return witness ? [dim("      No longer compiles:"), ...code.map((each) => dim("        ", each))] : [];
}

export const uncheckedView = (unchecked: readonly string[], width: number): Line[] =>
  section(
    "Not checked",
    unchecked.flatMap((gap) => bullet(dim(gap), width)),
  );

function noteView({ version, source, path, url, html }: ReleaseNote, width: number): Line[] {
  if (source === "guide") return bullet(["Migration guide: ", path], width);
  const text = decodeHTML(html.replace(/\s*<li\b[^>]*>\s*(?:<p>)?/g, "\n• ").replace(/<[^>]*>/g, ""));
  const lines = text
    .split("\n")
    .map((each) => each.trim())
    .filter(Boolean);
  const rest = lines.length - MOST.noteLines;
  return [
    line("  ", strong(version), " ", dim(url ?? path)),
    ...lines.slice(0, MOST.noteLines).map((each) => clipped(["    ", each], width)),
    ...(rest > 0 ? [dim(`    and ${plural(rest, "more line")}`)] : []),
  ];
}

const counts = (added: number | null, removed: number | null): Line =>
  line(good(`+${formatCount(added ?? 0)}`), " ", bad(`−${formatCount(removed ?? 0)}`));

const fileView = ({ path, status, added, removed, omitted, fold }: FileChange, width: number): Line[] => [
  clipped(
    [
      "  ",
      joined(
        [path, !omitted && counts(added, removed), dim(status !== "changed" && status), dim(omitted ?? fold)],
        " ",
      ),
    ],
    width,
  ),
];

export function reviewView(review: Review, width: number): Line[] {
  const { name, from, to, verdict, findings } = review;
  const files = foundValue(review.files)?.files;
  const witnessed = findings.filter(({ witness }) => witness).slice(0, MOST.witnesses);
  const breakView = (finding: Finding): Line[] => [
    ...findingView(finding, width),
    ...(witnessed.includes(finding) ? witnessView(finding) : []),
  ];
  return stacked(
    [strong(`${name} ${from} → ${to}`), ...wrapped(TONED[verdict.tone](verdict.text), width)],
    section("What breaks", some(atLevel(findings, "breaking"), MOST.breaks, breakView)),
    section(
      "What is risky",
      atLevel(findings, "risk").flatMap((finding) => findingView(finding, width)),
    ),
    section(
      "Other changes",
      some(atLevel(findings, "note"), MOST.others, (finding) => findingView(finding, width)),
    ),
    section(
      "Release notes",
      some(foundValue(review.notes)?.notes ?? [], MOST.notes, (note) => noteView(note, width)),
    ),
    files !== undefined && [
      line(
        strong(`${plural(files.length, "file")} changed`),
        " ",
        counts(totalLines(files, "added"), totalLines(files, "removed")),
      ),
      ...some(inReadingOrder(files), MOST.files, (file) => fileView(file, width)),
    ],
    uncheckedView(review.unchecked, width),
  );
}
