// A version's API reference, as the API and the terminal give it.
import type { Static } from "typebox";
import * as Type from "typebox";
import type { Analysed } from "../../model/analysed.ts";
import { quote } from "../../model/input-error.ts";
import type { Lookup, NotFound } from "../../model/lookup.ts";
import {
  exportsOf,
  filterSymbols,
  findEntry,
  findSymbol,
  type Located,
  membersOf,
} from "../../model/package/export-search.ts";
import {
  type ApiEntry,
  type ApiReference,
  docOf,
  SYMBOL_KINDS,
  signatureOf,
} from "../../model/package/exports.ts";
import { listInWords } from "../../model/text/text.ts";
import type { PackageVersion } from "../package/record.ts";
import { Count, Flag, Name, orNull, Text, Texts } from "./schemas.ts";

const Pinned = Type.Object({ name: Text, version: Text });

const symbolFields = {
  name: Type.String({
    description: "`default` stands for `export =` too. A member's starts with its owner's: `Cache.get`.",
  }),
  kind: Type.Enum(SYMBOL_KINDS),
  signature: Type.String({ description: "Each overload starts a line. Empty for an inferred name." }),
  doc: Type.String({ description: "Markdown." }),
  deprecated: Flag,
  deprecation: orNull(Text, "The author's advice."),
  file: orNull(Text),
  line: orNull(Count),
  package: orNull(Pinned, "The package that holds `file`, if it is another."),
};

const detailFields = {
  overloads: Type.Optional(
    Type.Array(Type.Object({ signature: Text, doc: Text, deprecated: Flag }), {
      description: "Only with `symbol`.",
    }),
  ),
};

const Member = Type.Object({ ...symbolFields, ...detailFields });

const Export = Type.Object({
  ...symbolFields,
  ...detailFields,
  members: Type.Optional(Type.Array(Member, { description: "Only with `symbol`." })),
});

export const ExportsAnswer = Type.Object({
  name: Name,
  version: Text,
  source: orNull(
    Type.Enum(["bundled", "definitely-typed", "inferred"]),
    "`null` if it has no code to import, or could not be read.",
  ),
  typesPackage: orNull(Pinned),
  entries: Type.Array(Type.Object({ entry: Text, inferred: Flag, exports: Type.Array(Export) })),
  unchecked: Texts,
});
export type ExportsAnswer = Static<typeof ExportsAnswer>;

export interface ExportsQuery {
  entry?: string;
  symbol?: string;
  filter?: string;
}

export type Selection =
  | { status: "listed"; entries: ApiEntry[] }
  | { status: "filtered"; matches: Located[] }
  | { status: "symbol"; located: Located }
  | Extract<NotFound, { status: "missing" }>;

/** The part of a reference that a query asks for. */
export function select(
  { record, manifest }: PackageVersion,
  reference: ApiReference,
  query: ExportsQuery,
): Selection {
  const subject = `${record.name} ${manifest.version}`;
  const chosen = query.entry ? findEntry(reference, record.name, query.entry) : null;
  if (chosen === undefined)
    return { status: "missing", cause: `${subject} has no entry point ${quote(query.entry ?? "")}.` };
  const entries = chosen ? [chosen] : reference.entries;
  if (query.symbol) {
    const located = findSymbol(reference, entries, query.symbol);
    if (located) return { status: "symbol", located };
    const similar = filterSymbols(reference, entries, query.symbol).map(({ path }) => path);
    const hint = similar.length > 0 ? ` It has ${listInWords(similar)}.` : "";
    return { status: "missing", cause: `${subject} does not export ${quote(query.symbol)}.${hint}` };
  }
  return query.filter?.trim()
    ? { status: "filtered", matches: filterSymbols(reference, entries, query.filter) }
    : { status: "listed", entries };
}

const toSymbol = ({ path, symbol }: Located): Static<typeof Member> => ({
  name: path,
  kind: symbol.kind,
  signature: signatureOf(symbol),
  doc: docOf(symbol),
  deprecated: symbol.deprecated,
  deprecation:
    (symbol.deprecated && symbol.declarations.find(({ deprecation }) => deprecation)?.deprecation) || null,
  file: symbol.source?.file ?? null,
  line: symbol.source?.line ?? null,
  package: symbol.source?.package ?? null,
});

const toDetail = (located: Located): Static<typeof Member> => ({
  ...toSymbol(located),
  overloads: located.symbol.declarations.map(({ signature, doc, deprecation }) => ({
    signature,
    doc,
    deprecated: deprecation !== null,
  })),
});

function entriesOf(
  reference: ApiReference,
  selection: Exclude<Selection, NotFound>,
): ExportsAnswer["entries"] {
  const listing = ({ entry, inferred }: ApiEntry, exports: Static<typeof Export>[]) => ({
    entry,
    inferred,
    exports,
  });
  if (selection.status === "listed")
    return selection.entries.map((entry) => listing(entry, exportsOf(reference, entry).map(toSymbol)));
  if (selection.status === "symbol") {
    const { located } = selection;
    return [
      listing(located.entry, [
        { ...toDetail(located), members: membersOf(reference, located).map(toDetail) },
      ]),
    ];
  }
  const groups = new Map(selection.matches.map(({ entry }) => [entry, listing(entry, [])]));
  for (const match of selection.matches) groups.get(match.entry)?.exports.push(toSymbol(match));
  return [...groups.values()];
}

export function toExportsAnswer(
  version: PackageVersion,
  lookup: Lookup<Analysed<ApiReference>>,
  query: ExportsQuery,
): Lookup<ExportsAnswer> {
  if (lookup.status !== "found") return lookup;
  const analysed = lookup.value;
  const subject = { name: version.record.name, version: version.manifest.version };
  if (analysed.status === "refused")
    return {
      ...lookup,
      value: { ...subject, source: null, typesPackage: null, entries: [], unchecked: [analysed.reason] },
    };
  const { source, typesPackage, unchecked } = analysed.result;
  const selection = select(version, analysed.result, query);
  if (selection.status === "missing") return selection;
  return {
    ...lookup,
    value: { ...subject, source, typesPackage, entries: entriesOf(analysed.result, selection), unchecked },
  };
}
