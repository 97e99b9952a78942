// What a version's provenance attestation says of its build. Its signature is not verified.
import type { Publication } from "../package/package.ts";

export interface Provenance {
  /** A web address. */
  repository: string | null;
  commit: string | null;
  /** The workflow file's path in the repository. */
  workflow: string | null;
  ref: string | null;
}

export const NOT_VERIFIED =
  "This is what the registry's attestation says. Its signature is not verified here: npm audit signatures does that.";

const SERVICES = new Map([
  ["github", "GitHub Actions"],
  ["gitlab", "GitLab CI"],
  ["circleci", "CircleCI"],
]);

/** `null` where the registry does not say. */
export function publisherText({ publisher, trustedPublisher }: Publication): string | null {
  if (trustedPublisher) return `${SERVICES.get(trustedPublisher) ?? trustedPublisher}, by trusted publishing`;
  return publisher ?? null;
}

/** The pages of its commit and its workflow, on the hosts whose addresses are known. */
export function provenanceLinks({ repository, commit, workflow }: Provenance): {
  commit: string | null;
  workflow: string | null;
} {
  const host = /^https:\/\/(github|gitlab)\.com\//.exec(repository ?? "")?.[1];
  const root = host && commit ? `${repository}${host === "gitlab" ? "/-" : ""}` : null;
  const path = workflow
    ?.split("/")
    .filter((part) => part !== "..")
    .map(encodeURIComponent)
    .join("/");
  return {
    commit: root && `${root}/commit/${commit}`,
    workflow: root && path ? `${root}/blob/${commit}/${path}` : null,
  };
}
