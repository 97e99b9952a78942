// Where a document's links and images really point. Null means nowhere that a reader can safely go.

import type { Repository } from "../model/package/repository.ts";
import { percentDecoded } from "./anchors.ts";
import type { Origin } from "./document.ts";

const LINK_PROTOCOLS = new Set(["http:", "https:", "mailto:", "irc:", "ircs:", "xmpp:"]);
const ROUTES = {
  github: { page: "blob", raw: "raw" },
  gitlab: { page: "-/blob", raw: "-/raw" },
  bitbucket: { page: "src", raw: "raw" },
};
/** Authors reach a repository's other pages by climbing out of `blob/<ref>/`. */
const CLIMB_TO_PAGE =
  /^(?:\.\.\/){2,}((?:issues|pulls?|wiki|releases|tags|actions|discussions|graphs|commits?|compare|labels|milestones|security|stargazers|network|contributors|workflows|blob|tree|raw)(?:[/?#].*)?)$/;
/** A host's page about an image, and the image itself. */
const PAGE_TO_RAW: [RegExp, string][] = [
  [
    /^https:\/\/(?:www\.)?github\.com\/([^/]+\/[^/]+)\/(?:blob|raw)\//,
    "https://raw.githubusercontent.com/$1/",
  ],
  [/^(https:\/\/gitlab\.com\/(?:(?!raw\/)[^/]+\/){2,}?)blob\//, "$1raw/"],
  [/^(https:\/\/bitbucket\.org\/[^/]+\/[^/]+\/)src\//, "$1raw/"],
];
const PACKAGE_ROOT = "https://root.invalid/";

const encodePath = (path: string): string => path.toWellFormed().split("/").map(encodeURIComponent).join("/");

function routesOf({ host, root }: Repository, commit: string): { page: string; raw: string } | null {
  if (host !== "other") return ROUTES[host];
  if (/^https?:\/\/(?:codeberg\.org\/|gitea\.|forgejo\.)/.test(root)) {
    const kind = commit === "HEAD" ? "branch" : "commit";
    return { page: `src/${kind}`, raw: `raw/${kind}` };
  }
  const selfHosted = /^https?:\/\/(github|gitlab)\./.exec(root)?.[1];
  return selfHosted === "github" || selfHosted === "gitlab" ? ROUTES[selfHosted] : null;
}

function inRepository(address: string, origin: Origin, route: "page" | "raw"): URL | null {
  const { repository, path, ref } = origin;
  const commit = ref && /^\w[\w.-]*$/.test(ref) ? ref : "HEAD";
  const routes = repository && routesOf(repository, commit);
  if (!repository || !routes) return null;
  const file = repository.directory ? `${repository.directory}/${path}` : path;
  const climb = CLIMB_TO_PAGE.exec(address);
  const climbed = climb ? (address.length - (climb[1]?.length ?? 0)) / "../".length : 0;
  if (climbed > file.split("/").length) return URL.parse(`${repository.root}/${climb?.[1]}`);
  const url = URL.parse(address, PACKAGE_ROOT + encodePath(file));
  if (!url?.href.startsWith(PACKAGE_ROOT)) return null;
  return URL.parse(`${repository.root}/${routes[route]}/${commit}/${url.href.slice(PACKAGE_ROOT.length)}`);
}

function locate(written: string, origin: Origin, route: "page" | "raw"): URL | null {
  const address = written.trim();
  if (!address) return null;
  if (address.startsWith("//")) return URL.parse(`https:${address}`);
  return URL.parse(address) ?? inRepository(address.replace(/%5C/gi, "/"), origin, route);
}

export function resolveLink(address: string, origin: Origin): string | null {
  const url = locate(address, origin, "page");
  return url && LINK_PROTOCOLS.has(url.protocol) ? url.href : null;
}

function inTarball(address: string, { images, repository, path }: Origin): string | null {
  const folder = PACKAGE_ROOT + (repository?.directory ? `${encodePath(repository.directory)}/` : "");
  const url = URL.parse(address.replace(/%5C/gi, "/"), folder + encodePath(path));
  if (!images || !url?.href.startsWith(folder)) return null;
  const file = percentDecoded((url.origin + url.pathname).slice(folder.length));
  return images.paths.includes(file) ? images.base + encodePath(file) + url.hash : null;
}

export function resolveImage(address: string, origin: Origin): string | null {
  const held = inTarball(address, origin);
  if (held) return held;
  const url = locate(address, origin, "raw");
  if (!url || !/^https?:$/.test(url.protocol)) return null;
  // Browsers load no plain-HTTP image on a secure page.
  const secure = url.href.replace(/^http:/, "https:");
  return PAGE_TO_RAW.reduce((href, [page, raw]) => href.replace(page, raw), secure);
}

/** A candidate's address runs to the next space, so it may hold commas. */
export function resolveSrcset(srcset: string, origin: Origin): string | null {
  const candidates = [...srcset.matchAll(/([^\s,](?:\S*[^\s,])?)(?:\s+([\d.]+[wx]))?\s*(?:,|$)/g)];
  const resolved = candidates.flatMap(([, address = "", size]) => {
    const url = resolveImage(address, origin);
    return url ? [size ? `${url} ${size}` : url] : [];
  });
  return resolved.join(", ") || null;
}

/** The fragment of a link to a place in the document itself: `#usage` or `README.md#usage`. */
export function ownFragment(address: string, { path }: Origin): string | null {
  const [, file, fragment = null] = /^(?:\.\/)?([^#]*)#(.*)$/s.exec(address.trim()) ?? [];
  return file === "" || file === path.slice(path.lastIndexOf("/") + 1) ? fragment : null;
}
