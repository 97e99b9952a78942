// Turns the input into an object to validate. A form's flat entries take the shape that the schema asks for.
import { type Plan, planOf, type Rule, type Schema } from "./plan.ts";

type Entry = [name: string, value: unknown];

/** The entries under one name: the values of `name` itself, and those of `name.…` with that part removed. */
interface Branch {
  values: unknown[];
  nested: Entry[];
}

/** `instanceof` would miss the forms of other realms and of polyfills. */
function isForm(input: object): input is Iterable<Entry> {
  const tag = (input as Record<symbol, unknown>)[Symbol.toStringTag];
  return tag === "FormData" || tag === "URLSearchParams";
}

/** Browsers send a file input that was left alone as a file with no name and no content. */
function withoutBlankFile(value: unknown): unknown {
  const file = value as { name?: string; size?: number };
  return file.size === 0 && !file.name ? "" : value;
}

function branchAt(entries: Entry[], key: string): Branch {
  const branch: Branch = { values: [], nested: [] };
  const prefix = `${key}.`;
  for (const [name, value] of entries) {
    if (name === key) branch.values.push(withoutBlankFile(value));
    else if (name.startsWith(prefix)) branch.nested.push([name.slice(prefix.length), value]);
  }
  return branch;
}

/** Items named `0`, `1.name` and so on, in the order of their numbers. Gaps are closed. */
function numberedBranches(entries: Entry[]): Branch[] {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const number = /^\d+(?=\.|$)/.exec(entry[0])?.[0];
    if (number === undefined) continue;
    const group = groups.get(number);
    if (group) group.push(entry);
    else groups.set(number, [entry]);
  }
  return [...groups]
    .sort(([a], [b]) => Number(a) - Number(b))
    .map(([number, group]) => branchAt(group, number));
}

/** A conversion that comes first means that the structure is sent as one text, such as JSON or `a,b`. */
function decidesShape({ convert, test, fields }: Rule): boolean {
  return convert !== undefined || fields !== undefined || test === Array.isArray;
}

function readBranch({ values, nested }: Branch, plan: Plan | undefined): unknown {
  const rule = plan?.rules.find(decidesShape);
  if (rule?.fields && nested.length > 0) return readEntries(nested, rule.fields);
  if (rule?.test !== Array.isArray) return values.at(-1);
  const items = values.concat(numberedBranches(nested).map((branch) => readBranch(branch, rule.items)));
  return items.every((item) => item === "") ? undefined : items;
}

function readEntries(entries: Entry[], schema: Schema): object {
  return Object.fromEntries(
    Object.keys(schema).map((key) => [key, readBranch(branchAt(entries, key), planOf(schema, key))]),
  );
}

export function readInput(input: unknown, schema: Schema): object {
  if (typeof input !== "object" || input === null) return {};
  return isForm(input) ? readEntries([...input], schema) : input;
}
