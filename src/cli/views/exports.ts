// A version's exports, or one symbol with its comments and members.
import { firstSentence, oneLine, originOf, specifierOf } from "../../model/package/exports.ts";
import { plural } from "../../model/text/format.ts";
import type { ExportsAnswer } from "../../services/answers/exports.ts";
import { clipped, hangingIndent, wrapped } from "../output/layout.ts";
import { accent, dim, joined, type Line, line, stacked, strong, warn } from "../output/text.ts";

type Export = ExportsAnswer["entries"][number]["exports"][number];

const uncheckedLines = ({ unchecked }: ExportsAnswer, width: number): Line[] =>
  unchecked.flatMap((sentence) => wrapped(warn(sentence), width));

function brief({ name, signature, doc, deprecated, overloads }: Export, width: number): Line[] {
  const text = oneLine(overloads?.[0]?.signature ?? signature.split(/\n(?![\s)}\]>])/)[0] ?? "");
  const label = text.includes(name.replace(/.*\./, "")) && !name.includes(".") ? null : name;
  const summary = firstSentence(doc);
  return [
    clipped(["  ", joined([deprecated && warn("deprecated"), label && accent(label), text], "  ")], width),
    ...(summary ? [clipped(dim("      ", summary), width)] : []),
  ];
}

export function exportsView(answer: ExportsAnswer, width: number): Line[] {
  const { name, version, entries, source, unchecked } = answer;
  const origin = source || unchecked.length === 0 ? wrapped(dim(originOf(answer)), width) : [];
  return stacked(
    [line(strong(name), " ", version), ...origin],
    ...entries.map(({ entry, inferred, exports }) => [
      joined([
        strong(specifierOf(name, entry)),
        dim(plural(exports.length, "name")),
        inferred && dim("inferred"),
      ]),
      ...exports.flatMap((each) => brief(each, width)),
    ]),
    source && entries.length === 0 && [line("No export or member has that in its name.")],
    uncheckedLines(answer, width),
  );
}

/** Lines keep their indent, which code examples need. */
const block = (text: string, width: number, indent = ""): Line[] =>
  text.split("\n").flatMap((each) => {
    const [margin = ""] = /^ */.exec(each) ?? [];
    return each.trim() ? hangingIndent(indent + margin, each.trimStart(), width) : [[]];
  });

export function symbolView(answer: ExportsAnswer, width: number): Line[] {
  const [listing] = answer.entries;
  const symbol = listing?.exports[0];
  if (!listing || !symbol) return [];
  const { name, kind, deprecated, deprecation, file, overloads = [], members = [] } = symbol;
  const source = file && `${symbol.package ? `${symbol.package.name}/` : ""}${file}:${symbol.line}`;
  const heading = [
    strong(name),
    listing.inferred ? "inferred" : kind,
    `${specifierOf(answer.name, listing.entry)} ${answer.version}`,
    dim(source),
  ];
  return stacked(
    wrapped(joined(heading), width),
    deprecated && wrapped(warn(`Deprecated. ${deprecation ?? ""}`.trim()), width),
    ...overloads.flatMap(({ signature, doc }, index) => [
      block(signature, width).map((each) => accent(each)),
      doc && doc !== overloads[index + 1]?.doc
        ? block(doc.replace(/^\*\*(\w+)\*\*/gm, "$1:").replace(/^```\w*\n?/gm, ""), width, "  ")
        : null,
    ]),
    members.length > 0 && [
      strong("Members"),
      ...members.flatMap((member) => brief({ ...member, name: member.name.slice(name.length + 1) }, width)),
    ],
    uncheckedLines(answer, width),
  );
}
