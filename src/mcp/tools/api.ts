import * as Type from "typebox";
import { cutShort, plainLine } from "../../model/text/text.ts";
import { type ExportsAnswer, toExportsAnswer } from "../../services/answers/exports.ts";
import { loadExports } from "../../services/package/exports.ts";
import { loadVersion } from "../../services/package/record.ts";
import { type Block, notChecked, quoted, quotedList } from "../markdown.ts";
import { defineTool, need, specField, specOf, text } from "../tool.ts";

type Entry = ExportsAnswer["entries"][number];
type Export = Entry["exports"][number];

const LISTED_SIGNATURE_LENGTH = 200;

const SOURCES = {
  bundled: "From its own declarations.",
  "definitely-typed": "From its @types package.",
  inferred: "It has no declarations, so these names are inferred from its code.",
};

const exportLine = ({ name, kind, signature, deprecated }: Omit<Export, "members">): string =>
  `${name} (${kind}${deprecated ? ", deprecated" : ""})${signature && `: ${cutShort(plainLine(signature), LISTED_SIGNATURE_LENGTH)}`}`;

const detail = ({ signature, name, doc, deprecated, deprecation, members = [] }: Export): Block[] => [
  quoted(
    [signature || name, deprecated && `Deprecated. ${deprecation ?? ""}`, doc].filter(Boolean).join("\n\n"),
  ),
  quotedList("Members", members.map(exportLine)),
];

const listing = ({ entry, exports }: Entry): Block =>
  `${quoted(`Entry point ${entry}`)}\n${quoted(exports.map((each) => `- ${exportLine(each)}`).join("\n") || "No exports.")}`;

export const api = defineTool({
  name: "get_api",
  description:
    "List what an exact version exports, from its type declarations. Give `symbol` for one export's full signature, documentation and members.",
  fields: {
    package: specField,
    symbol: Type.Optional(text("An export, or a member such as `LRUCache.get`.")),
    entry: Type.Optional(text("One entry point, such as `./hooks`.")),
    filter: Type.Optional(text("Only names that hold this text.")),
  },
  async answer(ctx, { package: spec, ...query }) {
    const version = need(await loadVersion(ctx, specOf(spec))).value;
    const answer = need(toExportsAnswer(version, await loadExports(ctx, version), query)).value;
    const { entries, source } = answer;
    return [
      `# API of ${answer.name}@${answer.version}`,
      source ? SOURCES[source] : "No API could be listed.",
      notChecked(answer.unchecked),
      ...(query.symbol ? entries.flatMap(({ exports }) => exports.flatMap(detail)) : entries.map(listing)),
      query.filter && entries.length === 0 && "No name matches the filter.",
    ];
  },
});
