// Fields that take names. What is pasted into them reads as it does in the search box.
import { InputError, quote } from "../input-error.ts";
import { type PackageName, splitSpec } from "../package/names.ts";
import { parseSubject, type Subject } from "../package/subject.ts";
import { MAX_QUERY_LENGTH, parseQuery } from "./query.ts";

/** A version in what was pasted is dropped. */
export function parseTypedSubject(text: string): Subject {
  const query = parseQuery(text);
  if (query.type === "package") return { type: "package", name: query.spec.name };
  return query.type === "account" ? query : parseSubject(text);
}

function parseTypedName(text: string): PackageName {
  const { type, name } = parseTypedSubject(text);
  if (type === "package") return name;
  throw new InputError(`${quote(text)} is an account. Name a package, such as react or @scope/name.`);
}

/** Every package of a pasted command or line of code. The search box takes the first, so each is removed in turn. */
function pastedNames(text: string): PackageName[] {
  const query = text.length <= MAX_QUERY_LENGTH && /^(?!pkg:)\S+\s/.test(text) ? parseQuery(text) : null;
  if (query?.type !== "package") return [];
  const { name } = query.spec;
  const words = text.split(/\s+/);
  const at = words.findLastIndex((word) => word === name || word.startsWith(`${name}@`));
  const isInstall = words.some((word) => /^(i|install|add)$/.test(word));
  return [name, ...(at > 0 && isInstall ? pastedNames(words.toSpliced(at, 1).join(" ")) : [])];
}

/** A line of one name keeps the version typed after it. */
function parseTypedLine(line: string): string {
  const parts = line.split("+").filter(Boolean);
  const names = parts.map(parseTypedName).join("+");
  const [name, wanted] = splitSpec(line.replace(/^pkg:/i, ""));
  return name === names && wanted ? `${name}@${wanted}` : names;
}

/** The labels of a comparison's lines: names apart by commas, spaces or "vs", with `a+b` for a sum. */
export function parseTypedLines(input: string): string[] {
  const text = input.trim();
  const pasted = pastedNames(text);
  if (pasted.length > 0) return pasted;
  return text
    .replace(/\s*\+\s*/g, "+")
    .split(/\s+vs\.?\s+|[\s,]+/)
    .filter(Boolean)
    .map(parseTypedLine);
}
