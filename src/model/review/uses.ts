// Which of a project's references touch something that a new version removes or changes.
import type { ApiChange } from "./api-changes.ts";
import type { FileChanges } from "./file-change.ts";
import { code, type Finding, type FindingKind } from "./finding.ts";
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

const LOADS: readonly Reference["role"][] = ["import", "import()", "require", "types"];

// `require` gives the default export of `export =`, and a default import gives all of a CommonJS module.
const withoutDefault = (steps: readonly string[]): readonly string[] =>
  steps[0] === "default" ? steps.slice(1) : steps;

const isSame = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((step, index) => step === b[index]);

const isCall = (step: string | undefined): boolean => step === STEP.result || step === STEP.instance;

function matchExport({ kind, name }: ApiChange, { steps, role }: Reference): Match {
  // Importing what has changed breaks nothing yet.
  if (role === "binding" && kind !== "export-removed") return null;
  if (isSame(steps, [name ?? ""])) return "certain";
  const own = withoutDefault(steps);
  return (name === "default" ? own.length === 1 && isCall(own[0]) : isSame(own, [name ?? ""]))
    ? "certain"
    : null;
}

const isName = (step: string | undefined): boolean => step !== undefined && !step.startsWith("(");

const HOLDER_STEPS = { instance: [STEP.instance, STEP.result], argument: [STEP.argument] } as Record<
  string,
  string[]
>;

/** A change's members run through calls and arguments, which it does not mark, so only the names are compared. */
function matchMember({ name, members, holder, entry }: ApiChange, reference: Reference): Match {
  const steps = withoutDefault(reference.steps);
  const owner = withoutDefault([name ?? ""]);
  const rest = steps.slice(owner.length);
  const isOwn = entry === reference.entry && isSame(steps.slice(0, owner.length), owner);
  if (!isName(steps.at(-1))) return null;
  const isHeld = holder === "export" ? isName(rest[0]) : HOLDER_STEPS[holder ?? ""]?.includes(rest[0] ?? "");
  if (isOwn && isHeld && isSame(rest.filter(isName), members)) return "certain";
  if (holder !== "instance") return null;
  const named = steps.flatMap((step, index) => (isName(step) ? index : [])).slice(-members.length);
  if (
    !isSame(
      named.map((index) => steps[index] ?? ""),
      members,
    )
  )
    return null;
  const receiver = steps.slice(0, named[0]);
  // An export's own members, and those of its instances, would have been reported under its name.
  const isKnown = receiver.every(
    (step, index) => isName(step) || (step === STEP.instance && index === receiver.length - 1),
  );
  return isKnown ? null : "by name";
}

function match(change: ApiChange, reference: Reference): Match {
  if (change.members.length > 0)
    return LOADS.includes(reference.role) ? null : matchMember(change, reference);
  if (!matchesPattern(change.entry, reference.entry)) return null;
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

const ENDINGS = ["", ".js", ".json", "/index.js", ".d.ts", "/index.d.ts"];

/** Without an `exports` map any file can be imported. Moving one breaks only those who do, so only here is it named. */
function isMovedFile(entry: string, { files, subpaths }: FileChanges): boolean {
  const paths = ENDINGS.map((ending) => entry.slice(2) + ending);
  const statuses = subpaths || entry === "." ? [] : files.filter(({ path }) => paths.includes(path));
  const runnable = statuses.filter(({ path }) => !path.endsWith(".d.ts"));
  return runnable.length > 0 && runnable.every(({ status }) => status === "removed");
}

/** A method that returns its own type changes with that type's parameters. That breaks annotations, and no call. */
function stillChains({ name, members, text, before, after }: ApiChange): boolean {
  const returnsOwn = (signature: string | null): boolean => signature?.includes(`): ${name}<`) ?? false;
  return (
    members.length === 1 && text.endsWith("returns another type.") && returnsOwn(before) && returnsOwn(after)
  );
}

interface Reviewed {
  apiChanges: readonly ApiChange[];
  findings: readonly Finding[];
  files: FileChanges | null;
}

/** `references` are those to the one package. Each line is named once for each symbol. */
export function findUses(references: readonly Reference[], { apiChanges, findings, files }: Reviewed): Use[] {
  const breaking = apiChanges.filter((change) => change.level === "breaking" && !stillChains(change));
  const esmOnly = findings.find(isEsmOnlyNow);
  // An ES module's default export keeps its members when named exports of those names go.
  const isOnDefault = ({ name }: ApiChange, { steps }: Reference): boolean =>
    esmOnly !== undefined && steps[0] === "default" && name !== null && name !== "default";
  // A pattern that is closed may hold entries that are still open.
  const isStillOpen = ({ kind, entry }: ApiChange, reference: Reference): boolean =>
    kind === "entry-removed" &&
    entry.includes("*") &&
    (files?.subpaths ?? []).some((open) =>
      open.includes("*") ? matchesPattern(open, reference.entry) : open === reference.entry,
    );
  const uses = new Map<string, Use>();
  for (const reference of references) {
    const { file, line, role } = reference;
    const specifier = reference.package + reference.entry.slice(1);
    const matches = breaking
      .filter((change) => !isStillOpen(change, reference) && !isOnDefault(change, reference))
      .map((change) => ({ change, how: match(change, reference) }))
      .filter(({ how }) => how);
    // Several types may have lost a member of this name. One is enough to send the reader to the line.
    const sure = matches.filter(({ how }) => how === "certain");
    for (const { change, how } of sure.length > 0 ? sure : matches.slice(0, 1)) {
      const { kind, text, before, after } = change;
      const symbol = change.symbol ?? specifier;
      const key = `${file}:${line} ${symbol}`;
      if (!uses.get(key)?.certain)
        uses.set(key, { file, line, symbol, kind, text, before, after, certain: how === "certain" });
    }
    const note = (kind: FindingKind, text: string): void => {
      const key = `${file}:${line} ${specifier}`;
      uses.set(
        key,
        uses.get(key) ?? {
          file,
          line,
          symbol: specifier,
          kind,
          text,
          before: null,
          after: null,
          certain: true,
        },
      );
    };
    if (files && LOADS.includes(role) && isMovedFile(reference.entry, files))
      note("entry-removed", `The file that ${code(specifier)} names is gone.`);
    if (esmOnly && (role === "require" || (role === "import" && file.endsWith(".cts"))))
      note(esmOnly.kind, esmOnly.text);
  }
  return [...uses.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}
