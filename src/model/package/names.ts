// Package and account names, checked once where they come in.
import { InputError, quote } from "../input-error.ts";

export type PackageName = string & { readonly brand: "PackageName" };
export type AccountName = string & { readonly brand: "AccountName" };

/** A name with an optional version, tag or range. */
export interface PackageSpec {
  name: PackageName;
  wanted: string | null;
}

const MAX_NAME_LENGTH = 214;
const MAX_WANTED_LENGTH = 256;
// Wider than what npm accepts today: old packages have capitals and ~'!()* in their names.
const PART = "[\\w~'!()*-][\\w.~'!()*-]*";
const PACKAGE_NAME = new RegExp(`^(?:@${PART}/${PART}|(?!_)${PART})$`);
const ACCOUNT_NAME = new RegExp(`^${PART}$`);

export const isPackageName = (text: unknown): text is PackageName =>
  typeof text === "string" && text.length <= MAX_NAME_LENGTH && PACKAGE_NAME.test(text);

/** Keeps the case, which can tell two packages apart. */
export function parsePackageName(text: string): PackageName {
  if (isPackageName(text)) return text;
  throw new InputError(`${quote(text)} is not a valid package name. Names look like react or @scope/name.`);
}

export function toAccountName(text: string): AccountName | null {
  const name = text.replace(/^@/, "").toLowerCase();
  return name.length <= MAX_NAME_LENGTH && ACCOUNT_NAME.test(name) ? (name as AccountName) : null;
}

export function parseAccountName(text: string): AccountName {
  const name = toAccountName(text);
  if (name) return name;
  throw new InputError(`${quote(text)} is not a valid account name. Write a user or organisation as @name.`);
}

/** Splits `name@wanted` without checking either part. */
export function splitSpec(text: string): [name: string, wanted: string | null] {
  const at = text.indexOf("@", 1);
  return at < 0 ? [text, null] : [text.slice(0, at), text.slice(at + 1).trim() || null];
}

export function parseSpec(text: string): PackageSpec {
  const [name, wanted] = splitSpec(text);
  if (wanted && (wanted.length > MAX_WANTED_LENGTH || /\p{Cc}/u.test(wanted))) {
    throw new InputError(`${quote(wanted)} is not a version, tag or range.`);
  }
  return { name: parsePackageName(name), wanted };
}

/** `acme` for `@acme/ui`. */
export const scopeOf = (name: string): string | null =>
  name.startsWith("@") ? name.slice(1, name.indexOf("/")) : null;

/** The DefinitelyTyped package that would hold a package's types. */
export function typesPackageOf(name: PackageName): PackageName | null {
  const types = `@types/${name.replace(/^@/, "").replace("/", "__")}`;
  return scopeOf(name) !== "types" && isPackageName(types) ? types : null;
}
