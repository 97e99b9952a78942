// Compiles each suspect's witnesses against both versions, and words the result.
import ts from "typescript6";
import type { ApiChange } from "../../../model/review/api-changes.ts";
import { cutShort } from "../../../model/text/text.ts";
import { commentOf, readComment } from "../doc-comments.ts";
import { LIMITS } from "../limits.ts";
import { buildProgram } from "../program.ts";
import { printDeclaration, shownDeclarations } from "../signatures.ts";
import { sourceLineOf, targetOf } from "../symbols.ts";
import { declaredName, type Side } from "./side.ts";
import type { Place, Probe, Suspect, Walk } from "./suspects.ts";
import { foreignNames, Witness, type WitnessSource } from "./witness.ts";
import { aChange, subjectOf } from "./wording.ts";

const LONGEST_SHOWN_WITNESS = 30;
const MOST_OVERLOADS_SHOWN = 8;
/** A type argument outside its constraint, which leaves the rest of the file as checkable as it was. */
const UNMET_CONSTRAINT = 2344;

interface Trial {
  probe: Probe;
  source: WitnessSource;
  control: WitnessSource | null;
}

type Verdict =
  { status: "broken"; meaning: string; code: string; error: string } | { status: "compiles" | "unknown" };

/** Gives the errors of a witness, or `null` past a limit. Nothing is checked until it is asked for. */
function compilerFor(
  side: Side,
  codes: readonly string[],
  deadline: number,
): (code: string) => readonly ts.Diagnostic[] | null {
  const paths = new Map(codes.map((code, index) => [code, `/witness-${index}.ts`]));
  const extraFiles = new Map([...paths].map(([code, path]) => [path, code]));
  let program: ts.Program | undefined;
  return (code) => {
    const path = paths.get(code);
    if (!path || performance.now() > deadline) return null;
    program ??= buildProgram(side.installation, {
      roots: side.roots,
      withPlatform: side.withPlatform,
      extraFiles,
    }).program;
    const file = program.getSourceFile(path);
    return file ? [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)] : null;
  };
}

function messageOf({ messageText }: ts.Diagnostic): string {
  const lines = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
  const ends = lines.length > 1 ? [lines[0], lines.at(-1)?.trim()] : lines;
  return ends.map((line = "") => cutShort(line.replace(/"[^"]*\/node_modules\//g, '"'), 300)).join(" ");
}

function declarationText({ checker }: Side, symbol: ts.Symbol | null, name: string): string | null {
  const declarations = symbol ? shownDeclarations(targetOf(checker, symbol)) : [];
  const constructors = declarations.flatMap((node) =>
    ts.isClassLike(node) ? node.members.filter(ts.isConstructorDeclaration) : [],
  );
  const texts = [
    ...new Set([...declarations, ...constructors].map((node) => printDeclaration(checker, node, name))),
  ];
  return (
    [...texts.slice(0, MOST_OVERLOADS_SHOWN), ...(texts.length > MOST_OVERLOADS_SHOWN ? ["…"] : [])].join(
      "\n",
    ) || null
  );
}

function describe(
  { old, next }: Walk,
  place: Place,
  facts: Pick<ApiChange, "kind" | "level"> & Partial<ApiChange>,
  predicate: string,
): ApiChange {
  const { before, after, repeated: _repeated, via: _via, ...at } = place;
  const name = place.members.at(-1) ?? place.name ?? "default";
  const declared = place.name === "default" && place.members.length > 0 && declaredName(old, place.entry);
  const label = declared && !old.entries.get(place.entry)?.exports.has(declared) ? declared : place.name;
  const [side, symbol] = after ? [next, after] : [old, before];
  const source =
    symbol && sourceLineOf(side.installation, shownDeclarations(targetOf(side.checker, symbol))[0]);
  return aChange({
    ...at,
    text: `${subjectOf(old.installation.main.package.name, { ...place, name: label })} ${predicate}`,
    // An interface describes objects that exist at run time.
    typeOnly: at.typeOnly && (at.members.length === 0 || at.holder === "export"),
    before: declarationText(old, before, name),
    after: declarationText(next, after, name),
    ...(source && !source.package && { file: source.file, line: source.line }),
    ...facts,
  });
}

function adviceOf({ next }: Walk, { after }: Place): string {
  const nodes = after
    ? [...(after.declarations ?? []), ...(targetOf(next.checker, after).declarations ?? [])]
    : [];
  const advice = nodes.map((node) => readComment(commentOf(node)).deprecation).find(Boolean);
  return advice ? `: ${cutShort(advice.replace(/\s+/g, " ").replace(/^- /, ""), 200)}` : ".";
}

/** A member that many types take over from one is reported for that one. Values keep theirs, since code names them. */
function withoutEchoes({ old, suspects }: Walk): Suspect[] {
  const declarationOf = ({ place }: Suspect): ts.Node | undefined =>
    place.members.length > 0 ? place.before?.declarations?.[0] : undefined;
  const isAtHome = (suspect: Suspect): boolean => {
    const exported = old.entries.get(suspect.place.entry)?.exports.get(suspect.place.name ?? "");
    const homes: readonly ts.Node[] = (exported && targetOf(old.checker, exported).declarations) ?? [];
    return !!ts.findAncestor(declarationOf(suspect), (node) => homes.includes(node));
  };
  const all = [...suspects.values()].sort((a, b) => Number(isAtHome(b)) - Number(isAtHome(a)));
  const reported = new Map<ts.Node, Set<string>>();
  return all.filter((suspect) => {
    const node = declarationOf(suspect);
    if (!node) return true;
    const { kind, place } = suspect;
    const key = `${kind} ${place.entry}`;
    const isEcho = place.typeOnly && !!reported.get(node)?.has(key) && !isAtHome(suspect);
    if (place.typeOnly) reported.set(node, (reported.get(node) ?? new Set<string>()).add(key));
    return !isEcho;
  });
}

export function judge(walk: Walk, deadline: number): { changes: ApiChange[]; undecided: ApiChange[] } {
  const { old, next, roles, reparameterised } = walk;
  const context = { old, roles, reparameterised, successors: next.successors, foreign: foreignNames(old) };
  const codes = new Set<string>();
  const sourceOf = ({ write, generic, anywhere }: Omit<Probe, "meaning">): WitnessSource => {
    const witness = new Witness(context, generic);
    const source = witness.finish(write(witness));
    if (anywhere) source.adapted = source.code;
    codes.add(source.code).add(source.adapted);
    return source;
  };
  const trialsOf = ({ probes }: Suspect): Trial[] | null =>
    probes.length > 0 && (codes.size >= LIMITS.witnesses || performance.now() > deadline)
      ? null
      : probes
          .map((probe) => ({
            probe,
            source: sourceOf(probe),
            control: probe.control ? sourceOf({ write: probe.control }) : null,
          }))
          .sort((a, b) => a.source.code.length - b.source.code.length);
  const cases = withoutEchoes(walk)
    .sort((a, b) => Number(a.place.repeated) - Number(b.place.repeated))
    .map((suspect) => ({ suspect, trials: trialsOf(suspect) }));
  const [errorsBefore, errorsAfter] = [
    compilerFor(old, [...codes], deadline),
    compilerFor(next, [...codes], deadline),
  ];
  const inStatement = ({ adapted, statementAt }: WitnessSource, generic = false): ts.Diagnostic | undefined =>
    errorsAfter(adapted)?.find(
      ({ start = 0, code }) => start >= statementAt && (generic || code !== UNMET_CONSTRAINT),
    );

  function verdictOf({ probe, source, control }: Trial): Verdict {
    const errors = errorsAfter(source.adapted);
    if (!errors) return { status: "unknown" };
    const error = probe.anywhere ? errors[0] : inStatement(source, probe.generic);
    if (!error)
      return {
        status:
          source.approximate || errors.some(({ code }) => code !== UNMET_CONSTRAINT) ? "unknown" : "compiles",
      };
    if (source.contrived || errorsBefore(source.code)?.length !== 0 || (control && inStatement(control)))
      return { status: "unknown" };
    return { status: "broken", meaning: probe.meaning, code: source.code, error: messageOf(error) };
  }

  function verdictOfAll(trials: Trial[] | null): Verdict {
    let status: "compiles" | "unknown" = trials ? "compiles" : "unknown";
    for (const trial of trials ?? []) {
      const verdict = verdictOf(trial);
      if (verdict.status === "broken") return verdict;
      if (verdict.status === "unknown") status = "unknown";
    }
    return { status };
  }

  const changes: ApiChange[] = [];
  const undecided: ApiChange[] = [];
  for (const { suspect, trials } of cases) {
    const { place, kind } = suspect;
    const verdict = verdictOfAll(trials);
    if (verdict.status === "broken") {
      const { code, error } = verdict;
      const witness = code.split("\n").length <= LONGEST_SHOWN_WITNESS ? { code, error } : null;
      changes.push(describe(walk, place, { kind, level: "breaking", witness }, `${verdict.meaning}.`));
    } else if (
      kind === "export-removed" &&
      (suspect.certain || (verdict.status === "unknown" && suspect.certain !== false))
    ) {
      changes.push(describe(walk, place, { kind, level: "breaking" }, `${suspect.probes[0]?.meaning}.`));
    } else if (place.repeated || kind === "format-changed") continue;
    else if (kind === "export-added") changes.push(describe(walk, place, { kind, level: "note" }, "is new."));
    else if (kind === "export-deprecated")
      changes.push(
        describe(walk, place, { kind, level: "note" }, `is now deprecated${adviceOf(walk, place)}`),
      );
    else {
      const isUnknown = verdict.status === "unknown";
      const predicate = isUnknown
        ? "changed, and the checker could not tell whether old code still compiles."
        : `${kind === "export-removed" ? "is no longer declared" : "changed"}, and the old uses that were tried still compile.`;
      const change = describe(walk, place, { kind: "export-changed", level: "note" }, predicate);
      if (isUnknown) undecided.push(change);
      const readsDifferently =
        change.before !== change.after && (suspect.readsDifferently || kind === "export-removed");
      if (readsDifferently) changes.push(change);
    }
  }
  return { changes, undecided };
}
