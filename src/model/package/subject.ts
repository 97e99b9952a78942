// A package or an account, where either will do: the watchlist, feeds, badges.
import { type AccountName, type PackageName, parseAccountName, parsePackageName } from "./names.ts";

export type Subject = { type: "package"; name: PackageName } | { type: "account"; name: AccountName };

/** Reads `name`, `pkg:name`, `@scope/name` or `@account`. */
export function parseSubject(input: string): Subject {
  const text = input.trim();
  return /^@[^/]*$/.test(text)
    ? { type: "account", name: parseAccountName(text) }
    : { type: "package", name: parsePackageName(text.replace(/^pkg:/, "")) };
}

/** `name` or `@account`, as the store keeps it. */
export const subjectText = ({ type, name }: Subject): string => (type === "account" ? `@${name}` : name);
