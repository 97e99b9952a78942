// Compares the declarations of two versions: finds what differs, and has the checker judge it.
import { isBuiltin } from "node:module";
import ts from "typescript6";
import type { ApiChange, ApiComparison } from "../../../model/review/api-changes.ts";
import { plural } from "../../../model/text/format.ts";
import { listInWords } from "../../../model/text/text.ts";
import { type DeclaredApi, declarationsOf, readModule } from "../declared-api.ts";
import { LIMITS } from "../limits.ts";
import { forEachReference, referentOf } from "../symbols.ts";
import { ExportWalker } from "./compare-exports.ts";
import { judge } from "./judge.ts";
import { findRoles } from "./roles.ts";
import { Shapes } from "./shapes.ts";
import { declaredName, pairSides } from "./side.ts";
import { suspect, type Walk } from "./suspects.ts";

const ownFiles = ({ program, installation }: DeclaredApi): ts.SourceFile[] =>
  program.getSourceFiles().filter(({ fileName }) => installation.isOwn(fileName));

/** Whether it names a type that only Node or a browser may declare. */
export function needsPlatform(api: DeclaredApi): boolean {
  let needs = api.unresolved.some(({ text }) => isBuiltin(text));
  for (const file of ownFiles(api))
    if (!needs)
      forEachReference(file, (name) => {
        needs ||= !referentOf(api.checker, name);
      });
  return needs;
}

function assignedByRequire(
  { checker, installation, program }: DeclaredApi,
  entry: string,
): ts.Symbol | null | undefined {
  const file = program.getSourceFile(declarationsOf(installation, entry, "require") ?? "");
  const module = file && checker.getSymbolAtLocation(file);
  return module && readModule(checker, module).assigned;
}

function compareRequired(walk: Walk, entry: string): void {
  const { old, next } = walk;
  const [before, after] = [assignedByRequire(old, entry), assignedByRequire(next, entry)];
  if (!before || after === undefined) return;
  const type = old.checker.getTypeOfSymbol(before);
  const keyword =
    type.getCallSignatures().length > 0
      ? ""
      : type.getConstructSignatures().length > 0
        ? "abstract new "
        : null;
  if (keyword === null) return;
  const place = {
    entry,
    name: null,
    members: [],
    holder: null,
    typeOnly: false,
    before,
    after,
    repeated: false,
  };
  const remains = after && next.checker.getTypeOfSymbol(after);
  if (remains && remains.getCallSignatures().length + remains.getConstructSignatures().length > 0) return;
  suspect(walk, place, "format-changed", {
    write: (witness) => `${witness.required(entry)} satisfies ${keyword}(...args: any) => unknown;`,
    meaning: `is now an object, where it was a ${keyword ? "class" : "function"}`,
  });
}

/** What `declare global` and `declare module` add to others' types. */
function augmentationsOf(api: DeclaredApi, shapes: Shapes): string {
  const blocks = ownFiles(api)
    .filter(ts.isExternalModule)
    .flatMap((file) => file.statements.filter(ts.isModuleDeclaration))
    .filter(
      ({ name, flags }) =>
        flags & ts.NodeFlags.GlobalAugmentation || (ts.isStringLiteral(name) && !name.text.startsWith(".")),
    );
  return blocks
    .map((block) => shapes.ofText([block]))
    .sort()
    .join();
}

function missingTypes(api: DeclaredApi): string[] {
  return api.unresolved
    .filter(
      (literal) =>
        api.installation.isOwn(literal.getSourceFile().fileName) && !ts.isModuleDeclaration(literal.parent),
    )
    .filter(
      (literal) =>
        !api.checker.getSymbolAtLocation(literal) &&
        !(ts.isImportDeclaration(literal.parent) && !literal.parent.importClause),
    )
    .map(({ text }) => text);
}

export function compareDeclarations(
  before: DeclaredApi,
  after: DeclaredApi,
): Pick<ApiComparison, "changes" | "unchecked" | "incomplete"> {
  const started = performance.now();
  const [old, next] = pairSides(before, after);
  const shapes = { old: new Shapes(old), next: new Shapes(next) };
  const walk: Walk = {
    old,
    next,
    shapes,
    roles: findRoles(old),
    suspects: new Map(),
    reparameterised: new Set(),
    visited: new Set(),
  };
  const walker = new ExportWalker(walk, started + LIMITS.comparisonMs / 2);
  for (const [entry, module] of old.entries) {
    const other = next.entries.get(entry);
    if (!module || !other) continue;
    compareRequired(walk, entry);
    walker.compareEntry(entry, module, other);
  }
  const judged = judge(walk, started + LIMITS.comparisonMs);
  // An export that came through a module that could not be read this time may well be there still.
  const isBlind = next.lostReexports.some((specifier) => !old.lostReexports.includes(specifier));
  const changes = judged.changes.filter(
    ({ kind, members }) => !(isBlind && kind === "export-removed" && members.length === 0),
  );
  const labelOf = ({ entry, name, members }: ApiChange): string =>
    `\`${[(name === "default" && declaredName(old, entry)) || name, ...members].join(".")}\``;
  const undecided = [...new Set(judged.undecided.map(labelOf))];
  const missing = [...new Set([...missingTypes(old), ...missingTypes(next)])];
  const unchecked = [
    isBlind &&
      "Whether exports are gone was not checked, as some of what the new version re-exports could not be read.",
    walker.skipped > 0 && `Time ran out before ${plural(walker.skipped, "export")} could be compared.`,
    undecided.length > 0 &&
      `The checker could not tell whether old code still compiles against ${listInWords(undecided)}.`,
    missing.length > 0 &&
      `Types from ${listInWords(missing)} were not found, so a change among them would be missed.`,
    augmentationsOf(old, shapes.old) !== augmentationsOf(next, shapes.next) &&
      "What it adds to global types or to other packages' types changed, and was not compared.",
  ].filter((sentence) => sentence !== false);
  return { changes, unchecked, incomplete: isBlind || walker.skipped > 0 };
}
