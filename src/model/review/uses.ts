// Which of a project's references touch something that a new version removes or changes.
import type { ApiChange } from "./api-changes.ts";
import type { Finding, FindingKind } from "./finding.ts";
import { type Reference, STEP } from "./reference.ts";
import { isEsmOnlyNow } from "./rules/module-format.ts";

export interface Use {
  file: string;
  line: number;
  symbol: string;
  kind: FindingKind;
  text: string;
  before: string | null;
  after: string | null;
  /** `false` when only a member's name matches, on a value that came from the package but whose type is not known. */
  certain: boolean;
}

type Match = "certain" | "by name" | null;

const TYPESCRIPT = /\.(?:[cm]?ts|tsx|vue|svelte|astro)$/;
const LOADS: readonly Reference["role"][] = ["import", "require", "types"];

// `require` gives the default export of `export =`, and a default import gives all of a CommonJS module.
const withoutDefault = (steps: readonly string[]): readonly string[] => (steps[0] === "default" ? steps.slice(1) : steps);

const isSame = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((step, index) => step === b[index]);

const isCall = (step: string | undefined): boolean => step === STEP.result || step === STEP.instance;

function matchExport({ kind, name }: ApiChange, { steps, role }: Reference): Match {
  // Importing what has changed breaks nothing yet.
  if (role === "binding" && kind !== "export-removed") return null;
  if (isSame(steps, [name ?? ""])) return "certain";
  const own = withoutDefault(steps);
  return (name === "default" ? own.length === 1 && isCall(own[0]) : isSame(own, [name ?? ""])) ? "certain" : null;
}

function matchMember({ name, members, holder, entry }: ApiChange, reference: Reference): Match {
  const steps = withoutDefault(reference.steps);
  const owner = withoutDefault([name ?? ""]);
  const isOwn = (...way: string[]): boolean => entry === reference.entry && isSame(steps, [...owner, ...way]);
  if (members.at(-1) === "constructor" && isOwn(...members.slice(0, -1), STEP.instance)) return "certain";
  if (holder === "export") return isOwn(...members) ? "certain" : null;
  if (isOwn(holder === "argument" ? STEP.argument : STEP.instance, ...members)) return "certain";
  const receiver = steps.slice(0, -members.length);
  if (!isSame(steps.slice(receiver.length), members)) return null;
  if (holder === "argument") return receiver.at(-1) === STEP.argument && isSame(receiver.slice(0, owner.length), owner) ? "by name" : null;
  // An export's own members, and those of its instances, would have been reported under its name.
  const isKnown = receiver.every((step, index) => !step.startsWith("(") || (step === STEP.instance && index === receiver.length - 1));
  return isKnown ? null : "by name";
}

function match(change: ApiChange, reference: Reference): Match {
  if (change.typeOnly && change.kind === "export-removed" && change.members.length === 0 && !TYPESCRIPT.test(reference.file))
    return null;
  if (change.members.length > 0) return LOADS.includes(reference.role) ? null : matchMember(change, reference);
  if (change.entry !== reference.entry && !matchesPattern(change.entry, reference.entry)) return null;
  if (change.kind === "format-changed") {
    const isCalled = reference.steps.length === 1 && isCall(reference.steps[0]);
    return reference.required && (reference.role === "require" || isCalled) ? "certain" : null;
  }
  if (change.name === null) return LOADS.includes(reference.role) ? "certain" : null;
  return matchExport(change, reference);
}

function matchesPattern(pattern: string, entry: string): boolean {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return pattern.replace(/\.js$/, "") === entry.replace(/\.js$/, "");
  return entry.startsWith(start) && entry.endsWith(end);
}

/** `references` are those to the one package. Each line is named once for each symbol. */
export function findUses(references: readonly Reference[], changes: readonly ApiChange[], findings: readonly Finding[]): Use[] {
  const breaking = changes.filter(({ level }) => level === "breaking");
  const esmOnly = findings.find(isEsmOnlyNow);
  const uses = new Map<string, Use>();
  for (const reference of references) {
    const { file, line, role } = reference;
    const specifier = reference.package + reference.entry.slice(1);
    const matches = breaking.map((change) => ({ change, how: match(change, reference) })).filter(({ how }) => how);
    // Several types may have lost a member of this name. One is enough to send the reader to the line.
    const sure = matches.filter(({ how }) => how === "certain");
    for (const { change, how } of sure.length > 0 ? sure : matches.slice(0, 1)) {
      const { kind, text, before, after } = change;
      const symbol = change.symbol ?? specifier;
      const key = `${file}:${line} ${symbol}`;
      if (!uses.get(key)?.certain) uses.set(key, { file, line, symbol, kind, text, before, after, certain: how === "certain" });
    }
    if (esmOnly && (role === "require" || (role === "import" && file.endsWith(".cts")))) {
      const { kind, text } = esmOnly;
      uses.set(`${file}:${line} ${specifier}`, { file, line, symbol: specifier, kind, text, before: null, after: null, certain: true });
    }
  }
  return [...uses.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}
