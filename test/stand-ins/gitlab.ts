// A private scope on GitLab: install fields only, an empty list for an audit, and a redirect for all that it does not know.
import type { PackageBuilder } from "../builders/package.ts";
import { startUpstreams, type Upstreams } from "./upstreams.ts";

const GITLAB_TOKEN = "made-up-token";

/** `npmrc` gives it `scope`. Unknown paths lead to `publicRegistry`. */
export async function startGitLab(
  scope: string,
  publicRegistry: string,
  packages: PackageBuilder[],
): Promise<Upstreams & { npmrc: string }> {
  const gitlab = await startUpstreams();
  const { registry } = gitlab;
  gitlab.add(packages);
  Object.assign(registry, { token: GITLAB_TOKEN, installFieldsOnly: true });
  const names = packages.map((each) => `/${each.build().name}`);
  registry.override(/./, ({ method, path, url }) => {
    if (method === "POST") return { json: [] };
    const known = names.some((name) => path === name || path.startsWith(`${name}/-/`));
    return known ? undefined : { status: 302, headers: { location: publicRegistry + url } };
  });
  const npmrc = `@${scope}:registry=${registry.url}\n${registry.url.replace("http:", "")}/:_authToken=${GITLAB_TOKEN}`;
  return { ...gitlab, npmrc };
}
