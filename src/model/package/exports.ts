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

export const symbolsAt = ({ symbols }: ApiReference, positions: readonly number[]): ApiSymbol[] =>
  positions.flatMap((position) => symbols[position] ?? []);

function descend(reference: ApiReference, positions: readonly number[], path: string): ApiSymbol | null {
  // An instance member goes before a static one of the same name.
  const candidates = symbolsAt(reference, positions).sort((a, b) => Number(!!a.static) - Number(!!b.static));
  const exact = candidates.find(({ name }) => name === path);
  if (exact) return exact;
  const parent = candidates.find(({ name }) => path.startsWith(`${name}.`));
  return parent ? descend(reference, parent.members, path.slice(parent.name.length + 1)) : null;
}

/** Without an entry, the first that has the symbol. */
export function findSymbol(
  reference: ApiReference,
  path: string,
  entry?: string | null,
): { entry: ApiEntry; symbol: ApiSymbol } | null {
  for (const candidate of reference.entries) {
    const symbol = !entry || candidate.entry === entry ? descend(reference, candidate.exports, path) : null;
    if (symbol) return { entry: candidate, symbol };
  }
  return null;
}

export const signatureOf = ({ declarations }: ApiSymbol): string =>
  declarations.map(({ signature }) => signature).join("\n");

export const docOf = ({ declarations }: ApiSymbol): string => declarations.find(({ doc }) => doc)?.doc ?? "";

/** The first sentence of its comment, as plain text but for backticks. */
export function summaryOf(symbol: ApiSymbol): string {
  const [paragraph = ""] = docOf(symbol)
    .slice(0, 600)
    .split(/\n\s*\n|\n```/);
  if (/^(?:\*\*|```|#)/.test(paragraph)) return "";
  const text = paragraph.replace(/\s+/g, " ").replace(/\[([^\]]*)\]\([^)]*\)/g, "$1");
  return /^.*?(?<!\be\.g|\bi\.e)[.!?](?= [A-Z]|$)/.exec(text)?.[0] ?? text;
}
