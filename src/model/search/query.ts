// What the search box was given: free text, pkg:name, @account, or something pasted.
import { InputError } from "../input-error.ts";
import {
  type AccountName,
  isPackageName,
  type PackageName,
  type PackageSpec,
  parseAccountName,
  parseSpec,
  splitSpec,
  toAccountName,
} from "../package/names.ts";
import { plainLine } from "../text/text.ts";

export const MAX_QUERY_LENGTH = 200;

export type Query =
  | { type: "text"; text: string }
  | { type: "package"; spec: PackageSpec }
  | { type: "account"; name: AccountName }
  | { type: "compare"; names: string[] }
  | { type: "review"; name: PackageName; from: string; to: string | null };

const INSTALL =
  /^(?:[$>] ?)?(?:sudo )?(?:(?:npm|pnpm|yarn|bun|deno) (?:global )?(?:i|install|add|view|info)|npx|bunx|pnpm dlx) (.+)$/;
const CREATE = /^(?:[$>] ?)?(?:npm|pnpm|yarn|bun) create ([a-z\d]\S*)/;
/** Options whose value is the next word. */
const OPTION_WITH_VALUE = /(?<=^| )(?:--(?:registry|prefix|workspace|filter|tag)|-F) \S+/g;
/** In code, or in the error that says that it is missing. */
const IMPORT =
  /(?:\bfrom ?|\bimport ?\(?|\brequire ?\(|\bfind (?:module|package) |\bresolve )["'`]([^"'`]+)["'`]/;
const INSTALLED_FILE = /^.*node_modules\/([^ ]+)/;
const VERSUS = / vs\.? /i;
const QUOTED = /^(["'`])([^"'`]+)\1$/;
const MANIFEST_LINE = /^"([^"]+)" ?: ?"([^"]*)",?$/;

function asPackage(text: string): Query | null {
  const [name, wanted] = splitSpec(text.replace(/^(?:.+@)?npm:/, ""));
  return isPackageName(name) ? { type: "package", spec: { name, wanted } } : null;
}

/** `lodash/fp` and `@scope/name/sub` name a file inside a package. */
const packageOfPath = (path: string): string =>
  path
    .split("/")
    .slice(0, path.startsWith("@") ? 2 : 1)
    .join("/");

function safeDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function fromAddress(text: string): Query | null {
  const address = text.replace(/^git\+/, "").replace(/^git@([\w.-]+):/, "https://$1/");
  const url = URL.parse(/^(?:www\.)?[\w-]+\.(?:com|org|dev|io)\//.test(text) ? `https://${text}` : address);
  if (!url || !/^https?:$/.test(url.protocol)) return null;
  const path = plainLine(safeDecode(url.pathname)).replace(/\/$/, "");
  const page = /^\/(?:package\/|pkg:)(.+?)(?:\/v\/([^/]+))?$/.exec(path);
  if (page?.[1]) return asPackage(packageOfPath(page[1]) + (page[2] ? `@${page[2]}` : ""));
  const account = toAccountName(/^\/(?:~|@|org\/)([^/]+)$/.exec(path)?.[1] ?? "");
  if (account) return { type: "account", name: account };
  // A repository's name is the best clue to its package.
  const [, first, second] = path.split("/");
  const clue = first?.startsWith("@") ? `${first}/${second}` : (second ?? first);
  return clue ? { type: "text", text: clue.replace(/\.git$/, "") } : null;
}

function fromCommand(text: string): Query | null {
  const starter = CREATE.exec(text)?.[1];
  if (starter) return asPackage(`create-${starter}`);
  const words = INSTALL.exec(text)?.[1]?.replace(OPTION_WITH_VALUE, "").split(" ") ?? [];
  const first = words.find((word) => /^[^-]/.test(word));
  return first ? asPackage(first.replace(/^["']|["']$/g, "")) : null;
}

function fromCode(text: string): Query | null {
  const line = MANIFEST_LINE.exec(text);
  if (line) return asPackage(line[2]?.startsWith("npm:") ? line[2] : (line[1] ?? ""));
  const imported = (IMPORT.exec(text) ?? INSTALLED_FILE.exec(text))?.[1];
  return imported ? asPackage(packageOfPath(imported.replace(/^npm:/, ""))) : null;
}

/** `name@4 vs name@5`. The second may be just `name` for the latest, or just a version. */
function asReview([first = "", second = "", ...others]: readonly string[]): Query | null {
  const [name, from] = splitSpec(first.replace(/^pkg:/i, ""));
  const [other, to] = /^v?\d[\d.]*(?:-\S+)?$/.test(second)
    ? [name, second]
    : splitSpec(second.replace(/^pkg:/i, ""));
  return from && other === name && others.length === 0 && isPackageName(name)
    ? { type: "review", name, from, to }
    : null;
}

const isComparable = (text: string): boolean => isPackageName(splitSpec(text)[0]) && !/[\s,+]|@$/.test(text);

function fromNames(text: string): Query | null {
  const names = text.split(VERSUS);
  if (names.length > 1 && names.every(isComparable)) return { type: "compare", names };
  if (/^@[^ /]+\/[^ /]/.test(text) && !text.includes(" ")) return asPackage(packageOfPath(text));
  return /^(?:npm:\S+|[^ @]+@\S+)$/.test(text) ? asPackage(text) : null;
}

const fromPasted = (text: string): Query | null =>
  fromCommand(text) ?? fromCode(text) ?? fromAddress(text) ?? fromNames(text);

function cleanQueryText(input: string): string {
  if (input.length > MAX_QUERY_LENGTH) {
    throw new InputError(`The query has ${input.length} characters; the most is ${MAX_QUERY_LENGTH}.`);
  }
  return plainLine(plainLine(input).replace(QUOTED, "$2"));
}

export function parseQuery(input: string): Query {
  const text = cleanQueryText(input);
  const review = asReview(text.split(VERSUS));
  if (review) return review;
  if (/^pkg:/i.test(text)) return { type: "package", spec: parseSpec(text.slice(4).trim()) };
  if (/^@[^ /]+$/.test(text)) return { type: "account", name: parseAccountName(text) };
  return fromPasted(text) ?? { type: "text", text };
}

/** What a half-typed query says beside its words: the version after a name, or that it may be an account. */
export function extrasOf(input: string): { wanted: string | null; account: AccountName | null } {
  const text = cleanQueryText(input);
  const query = fromPasted(text.replace(/^pkg: ?/i, ""));
  const account = /^@[^ /]+$/.test(text)
    ? toAccountName(text)
    : query?.type === "account"
      ? query.name
      : null;
  return { wanted: query?.type === "package" ? query.spec.wanted : null, account };
}

/** The words to search for, where a list is wanted whatever was typed. Never throws on a half-typed name. */
export function searchTextOf(input: string): string {
  const text = cleanQueryText(input).replace(/^pkg: ?/i, "");
  const query = fromPasted(text);
  if (query?.type === "package") return query.spec.name;
  return query?.type === "text" ? query.text : text;
}
