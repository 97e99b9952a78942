// Finds symbols in an API reference: by their address, or by a part of their name.
import { type ApiEntry, type ApiReference, type ApiSymbol, SYMBOL_KINDS, symbolsAt } from "./exports.ts";

export interface Located {
  entry: ApiEntry;
  /** The export's name, then members, joined by dots. */
  path: string;
  symbol: ApiSymbol;
}

const STATIC = "static ";

/** A static member needs its keyword only where an instance member has the same name. */
export function membersOf(reference: ApiReference, { entry, path, symbol }: Located): Located[] {
  const members = symbolsAt(reference, symbol.members);
  const ofInstance = new Set(members.filter((member) => !member.static).map(({ name }) => name));
  return members.map((member) => {
    const prefix = member.static && ofInstance.has(member.name) ? STATIC : "";
    return { entry, path: `${path}.${prefix}${member.name}`, symbol: member };
  });
}

export const exportsOf = (reference: ApiReference, entry: ApiEntry): Located[] =>
  symbolsAt(reference, entry.exports).map((symbol) => ({ entry, path: symbol.name, symbol }));

function descend(reference: ApiReference, candidates: Located[], path: string): Located | null {
  const exact = candidates.find((candidate) => candidate.path === path);
  const parent = exact ? null : candidates.find((candidate) => path.startsWith(`${candidate.path}.`));
  return exact ?? (parent ? descend(reference, membersOf(reference, parent), path) : null);
}

/** In the first of `entries` that has it. */
export function findSymbol(
  reference: ApiReference,
  entries: readonly ApiEntry[],
  path: string,
): Located | null {
  for (const entry of entries) {
    const located = descend(reference, exportsOf(reference, entry), path);
    if (located) return located;
  }
  return null;
}

/** Exports and their members, each once. Whole names come first, then starts of names, and exports before members. */
export function filterSymbols(
  reference: ApiReference,
  entries: readonly ApiEntry[],
  text: string,
): Located[] {
  const wanted = text.trim().toLowerCase();
  const exports = entries.flatMap((entry) => exportsOf(reference, entry));
  const seen = new Set<ApiSymbol>();
  const once = (all: Located[]): Located[] =>
    all.filter(({ symbol }) => !seen.has(symbol) && seen.add(symbol));
  const parents = once(exports);
  const nameOf = ({ path, symbol }: Located): string =>
    (wanted.includes(".") ? path : symbol.name).toLowerCase();
  const rank = (located: Located): number =>
    Number(nameOf(located) !== wanted) + Number(!nameOf(located).startsWith(wanted));
  return [...parents, ...once(parents.flatMap((parent) => membersOf(reference, parent)))]
    .filter((located) => nameOf(located).includes(wanted))
    .sort((a, b) => rank(a) - rank(b));
}

/** What can be called comes first, and types last. The default export leads. */
export const byKind = (all: readonly Located[]): Located[] =>
  all.toSorted(
    (a, b) =>
      Number(b.path === "default") - Number(a.path === "default") ||
      SYMBOL_KINDS.indexOf(a.symbol.kind) - SYMBOL_KINDS.indexOf(b.symbol.kind),
  );

/** Takes `./sub`, `sub` or `name/sub`. */
export function findEntry({ entries }: ApiReference, name: string, typed: string): ApiEntry | undefined {
  const spellings = [
    typed,
    `./${typed}`,
    ...(`${typed}/`.startsWith(`${name}/`) ? [`.${typed.slice(name.length)}`] : []),
  ];
  return entries.find(({ entry }) => spellings.includes(entry));
}
