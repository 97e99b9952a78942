// Which names may be sent where. Every request passes this check, so no caller has to remember it.
import { scopeOfSubject } from "../model/package/origin.ts";
import { type Registries, registryOfScope } from "../model/package/registries.ts";

type Concealment = ReadonlyMap<string, "hidden" | "withheld">;

/** A subject is a package's name or an `@account`. */
export interface Privacy {
  isPrivateScope(scope: string | null): boolean;
  /** It may go to its own registry, and to no public service. */
  isPrivate(subject: string): boolean;
  /** It came from a registry that is not configured here, so it may go nowhere. */
  isWithheld(subject: string): boolean;
  /** `registry` is `null` for a public service. */
  maySend(subject: string, registry: string | null): boolean;
}

const NOTHING_CONCEALED = { subjects: new Map(), scopes: new Map() };

/** `concealed` gives what the store holds from other configurations. */
export function createPrivacy(
  { registries, privateScopes }: { registries: Registries; privateScopes: readonly string[] },
  concealed: () => { subjects: Concealment; scopes: Concealment } = () => NOTHING_CONCEALED,
): Privacy {
  const isPrivateScope = (scope: string | null): boolean =>
    scope !== null &&
    (privateScopes.includes(scope.toLowerCase()) || concealed().scopes.has(scope.toLowerCase()));
  const isPrivate = (subject: string): boolean =>
    isPrivateScope(scopeOfSubject(subject)) || concealed().subjects.has(subject);
  const isWithheld = (subject: string): boolean =>
    (concealed().subjects.get(subject) ?? concealed().scopes.get(scopeOfSubject(subject) ?? "")) ===
    "withheld";
  return {
    isPrivateScope,
    isPrivate,
    isWithheld,
    maySend: (subject, registry) =>
      !isPrivate(subject) ||
      (!isWithheld(subject) && registry === registryOfScope(registries, scopeOfSubject(subject))),
  };
}

const SCOPED_NAME = /(?:@|%40)([\w.~-]+)(?:\/|%2f)([\w.~-]*)/gi;

/** The scoped names in a request's address or body. */
export const scopedNamesIn = (text: string): string[] =>
  Array.from(text.matchAll(SCOPED_NAME), ([, scope, name]) => `@${scope}/${name}`);
