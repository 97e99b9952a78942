// One version in a comparison, and the names that it shares with the other.
import ts from "typescript6";
import type { DeclaredApi } from "../declared-api.ts";
import { isIdentifier } from "../signatures.ts";
import { has, targetOf } from "../symbols.ts";

export interface Address {
  entry: string;
  /** The export's name, then the way through namespaces. */
  path: string[];
}

export interface Side extends DeclaredApi {
  /** What both versions export at the same place. A consumer can name these, and each is compared on its own. */
  shared: Map<ts.Symbol, Address>;
  /** Whether the other version has this very file, from the same dependency or the platform. */
  isCommon(path: string): boolean;
  /** By entry, the named export that the old default export became. It stands in as `default`, so that its members are compared. */
  successors: Map<string, string>;
}

export function namespaceMembers(checker: ts.TypeChecker, symbol: ts.Symbol): Map<string, ts.Symbol> {
  const members = has(symbol, ts.SymbolFlags.Module) ? checker.getExportsOfModule(symbol) : [];
  const isListed = (member: ts.Symbol): boolean =>
    !has(member, ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember);
  return new Map(members.filter(isListed).map((member) => [member.name, member]));
}

/** The name by which an entry's default export is declared, if a reader would know it by that. */
export function declaredName({ checker, entries }: DeclaredApi, entry: string): string | undefined {
  const symbol = entries.get(entry)?.exports.get("default");
  const [declaration] = (symbol && targetOf(checker, symbol).declarations) ?? [];
  const name = declaration && ts.getNameOfDeclaration(declaration)?.getText();
  return name && /^[A-Za-z]\w*$/.test(name) ? name : undefined;
}

/** A declaration file without `export {}` exports its helpers too. Their author never meant it to. */
function isIntended(symbol: ts.Symbol): boolean {
  const isBare = (node: ts.Declaration): boolean => {
    const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    const file = statement.parent;
    if (
      !file ||
      !ts.isSourceFile(file) ||
      !ts.isExternalModule(file) ||
      file.statements.some(ts.isExportAssignment)
    )
      return false;
    return !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export);
  };
  return has(symbol, ts.SymbolFlags.Alias) || !symbol.declarations?.every(isBare);
}

function isNamed({ entries }: DeclaredApi, entry: string, name: string): boolean {
  const symbol = entries.get(entry)?.exports.get(name);
  return !!symbol && isIntended(symbol);
}

function noteSuccessors(old: Side, next: Side): void {
  for (const [entry, module] of old.entries) {
    const [name, other] = [declaredName(old, entry), next.entries.get(entry)];
    const successor = name && !module?.exports.has(name) && other?.exports.get(name);
    if (!successor || !other || other.exports.has("default")) continue;
    next.successors.set(entry, name);
    next.entries.set(entry, { ...other, exports: new Map([...other.exports, ["default", successor]]) });
  }
}

export function pairSides(before: DeclaredApi, after: DeclaredApi): [Side, Side] {
  const sideOf = (api: DeclaredApi, other: DeclaredApi): Side => ({
    ...api,
    shared: new Map(),
    successors: new Map(),
    entries: new Map(
      [...api.entries].map(([entry, module]) => [
        entry,
        module && {
          ...module,
          exports: new Map(
            [...module.exports].filter(
              ([name, symbol]) => isIntended(symbol) || (api === after && isNamed(before, entry, name)),
            ),
          ),
        },
      ]),
    ),
    isCommon: (path) => !api.installation.isOwn(path) && other.program.getSourceFile(path) !== undefined,
  });
  const [old, next] = [sideOf(before, after), sideOf(after, before)];
  noteSuccessors(old, next);
  const queue: [Map<string, ts.Symbol>, Map<string, ts.Symbol> | undefined, Address][] = [];
  for (const [entry, module] of old.entries)
    if (module) queue.push([module.exports, next.entries.get(entry)?.exports, { entry, path: [] }]);
  for (const [olds, nexts, { entry, path }] of queue)
    for (const [name, symbol] of [...olds].sort(
      ([a], [b]) => Number(a === "default") - Number(b === "default"),
    )) {
      const counterpart = nexts?.get(name);
      const from = targetOf(old.checker, symbol);
      if (!counterpart || old.shared.has(from) || !isIdentifier(name)) continue;
      const to = targetOf(next.checker, counterpart);
      const address = { entry, path: [...path, name] };
      old.shared.set(from, address);
      if (!next.shared.has(to)) next.shared.set(to, address);
      queue.push([namespaceMembers(old.checker, from), namespaceMembers(next.checker, to), address]);
    }
  return [old, next];
}
