// Where a package's source lives.
import hostedGitInfo from "hosted-git-info";

export interface Repository {
  host: "github" | "gitlab" | "bitbucket" | "other";
  /** The repository's front page, such as `https://github.com/owner/name`. */
  root: string;
  /** The package's folder in a monorepo, without outer slashes. */
  directory: string | null;
}

const HOSTS = new Map<string, Repository["host"]>([
  ["github.com", "github"],
  ["gitlab.com", "gitlab"],
  ["bitbucket.org", "bitbucket"],
]);
const OWNER_AND_NAME = /^(?:\/[\w.-]+){2,}$/;

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function cleanDirectory(directory: string | null | undefined): string | null {
  const segments = (directory ?? "")
    .toWellFormed()
    .split(/[\\/]/)
    .filter((part) => part && part !== "." && part !== "..");
  return segments.join("/") || null;
}

/** Reads git's own ways to write an address, and one with no scheme, as a web address. */
function webAddress(address: string): URL | null {
  const web = address
    .replace(/^git\+/, "")
    .replace(/^(?:ssh|git):\/\/(?:[^@/]+@)?([^/:]+)(?::\d+\/|[:/])/, "https://$1/")
    .replace(/^[\w.-]+@([^/:]+)[:/]/, "https://$1/")
    .replace(/^([\w-]+(?:\.[\w-]+)+)[:/](?=[^/]+\/[^/])/, "https://$1/");
  const url = URL.parse(web);
  return url && /^https?:$/.test(url.protocol) ? url : null;
}

/** `owner/name`, `gitlab:owner/name` and the like. */
function shortcutAddress(address: string): URL | null {
  const hosted = hostedGitInfo.fromUrl(address.replace(/\/$/, ""));
  return hosted && (hosted.user || hosted.type === "gist")
    ? URL.parse(hosted.browse({ noCommittish: true }))
    : null;
}

/** Splits a path into the repository, and the page within it that authors paste along with it. */
function splitPath(host: Repository["host"], path: string): [repository: string, page: string] {
  const twoSegments = host === "github" || host === "bitbucket";
  const pattern = twoSegments
    ? /^(\/[^/]+\/[^/]+)(\/.*)?$/
    : /^(\/[^/]+\/.+?)(?:\/-(\/.*)|(\/(?:tree|blob)\/.*))$/;
  const [, repository = path, ...page] = pattern.exec(path) ?? [];
  return [repository.replace(/\/+$/, "").replace(/\.git$/, ""), page.join("")];
}

function folderIn(page: string): string | undefined {
  const folder = /^\/(?:tree|blob|src)\/[^/]+\/(.+)/.exec(page)?.[1];
  return folder && percentDecode(folder).replace(/(?:^|\/)(?:readme(?:\.\w+)?|package\.json)$/i, "");
}

/** Reads any spelling of a manifest's `repository.url`. Monorepos often put the folder there too. */
export function parseRepository(address: string, directory?: string | null): Repository | null {
  const url = webAddress(address.trim()) ?? shortcutAddress(address.trim());
  if (!url) return null;
  const domain = url.hostname.replace(/^www\./, "");
  const known = HOSTS.get(domain);
  const [path, page] = splitPath(known ?? "other", url.pathname.replace(/\/{2,}/g, "/"));
  const host = known && OWNER_AND_NAME.test(path) ? known : "other";
  const root = (host === "other" ? url.origin : `https://${domain}`) + path;
  return { host, root, directory: cleanDirectory(directory ?? folderIn(page)) };
}

/** The page to send a reader to: the package's own folder where the host can show it. */
export function browseUrl({ host, root, directory }: Repository): string {
  const tree = { github: "tree", gitlab: "-/tree", bitbucket: "src", other: null }[host];
  return tree && directory
    ? `${root}/${tree}/HEAD/${directory.split("/").map(encodeURIComponent).join("/")}`
    : root;
}

/** `owner/name`, in lower case, for a repository on GitHub. */
export const githubSlug = (repository: Repository | null): string | null =>
  repository?.host === "github" ? new URL(repository.root).pathname.slice(1).toLowerCase() : null;

export interface RepositoryFacts {
  stars: number;
  /** GitHub counts pull requests among them. */
  openIssues: number;
  archived: boolean;
}
