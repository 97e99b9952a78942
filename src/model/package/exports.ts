// A version's API reference: its entry points and what each exports.

/** `inferred`: there are no declarations, and the names were read from the code. */
export type ExportsSource = "bundled" | "definitely-typed" | "inferred";

export const SYMBOL_KINDS = [
  "function",
  "class",
  "variable",
  "enum",
  "namespace",
  "interface",
  "type",
  "constructor",
  "method",
  "property",
  "unknown",
] as const;
export type SymbolKind = (typeof SYMBOL_KINDS)[number];

/** One declaration of a symbol: an overload, or a part of a merged declaration. */
export interface SymbolDeclaration {
  signature: string;
  /** Markdown, with the comment's tags written out. */
  doc: string;
  /** The author's advice, which may be empty. `null` if it is not deprecated. */
  deprecation: string | null;
}

export interface SourceLine {
  /** Set when the file belongs to another package. */
  package?: { name: string; version: string };
  file: string;
  line: number;
}

export interface SymbolAddress {
  entry: string;
  /** The export's name, then members, joined by dots. */
  symbol: string;
}

export interface ApiSymbol {
  name: string;
  kind: SymbolKind;
  static?: true;
  deprecated: boolean;
  declarations: SymbolDeclaration[];
  source: SourceLine | null;
  /** Where the names in its signatures and comments lead. A type that is not exported leads to its source. */
  links: [name: string, target: SymbolAddress | SourceLine][];
  /** Positions in `symbols`. They can form a cycle. */
  members: number[];
}

export interface ApiEntry {
  /** `.` or `./sub`; or the name of an ambient module, or `GLOBALS`. */
  entry: string;
  inferred: boolean;
  /** Its `default` is `export =` or `module.exports =`, which is also what `require` returns. */
  assignsExports: boolean;
  /** Positions in `symbols`. */
  exports: number[];
}

export interface ApiReference {
  /** `null`: it has no code to import. */
  source: ExportsSource | null;
  typesPackage: { name: string; version: string } | null;
  entries: ApiEntry[];
  /** Each once, however many entries export it. */
  symbols: ApiSymbol[];
  /** Sentences. */
  unchecked: string[];
}

/** The entry under which declarations of global names are listed. */
export const GLOBALS = "(globals)";

/** What a consumer writes to import an entry. */
export const specifierOf = (name: string, entry: string): string =>
  entry.startsWith(".") ? name + entry.slice(1) : entry;

/** The package that a `@types` package describes; any other name as it is. */
export const describedBy = (name: string): string =>
  name.replace(/^@types\/(?:(.*)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ""));

/** What to call a package's default export when it has no name of its own. */
export const identifierFor = (name: string): string =>
  name.replace(/^(?:@.*\/)?\d*/, "").replace(/\W+(.?)/g, (_, letter: string) => letter.toUpperCase());

export const symbolsAt = ({ symbols }: ApiReference, positions: readonly number[]): ApiSymbol[] =>
  positions.flatMap((position) => symbols[position] ?? []);

export const signatureOf = ({ declarations }: ApiSymbol): string =>
  declarations.map(({ signature }) => signature).join("\n");

export const docOf = ({ declarations }: ApiSymbol): string => declarations.find(({ doc }) => doc)?.doc ?? "";

const LONGEST_TYPE_PARAMETERS = 60;

/** For a list. Long type parameters give way, so that the parameters show. */
export function oneLine(signature: string): string {
  const line = signature
    .replace(/,\n\)/, ")")
    .replace(/\(\n\s*/, "(")
    .replace(/\s+/g, " ");
  const start = /^[\w$ ?]*</.exec(line)?.[0].length ?? line.length;
  let end = start;
  for (let depth = 1; end < line.length && depth > 0; end++)
    depth += Number(line[end] === "<") - Number(line[end] === ">" && line[end - 1] !== "=");
  return end - start > LONGEST_TYPE_PARAMETERS ? `${line.slice(0, start)}…>${line.slice(end)}` : line;
}

/** Of a comment, as plain text but for backticks. */
export function firstSentence(doc: string): string {
  const [paragraph = ""] = doc.slice(0, 600).split(/\n\s*\n|\n```/);
  if (/^(?:\*\*|```|#)/.test(paragraph)) return "";
  const text = paragraph.replace(/\s+/g, " ").replace(/\[([^\]]*)\]\([^)]*\)/g, "$1");
  return /^.*?(?<!\be\.g|\bi\.e)[.!?](?= [A-Z]|$)/.exec(text)?.[0] ?? text;
}

/** One sentence on where the reference comes from. */
export function originOf({ source, typesPackage }: Pick<ApiReference, "source" | "typesPackage">): string {
  if (typesPackage) return `From the declarations in ${typesPackage.name} ${typesPackage.version}.`;
  if (source === "bundled") return "From the declarations that it ships.";
  return source
    ? "It ships no declarations, so these names are inferred from its code."
    : "It has no code to import.";
}
