// Where a package's source lives.
import hostedGitInfo from "hosted-git-info";

export interface Repository {
  host: "github" | "gitlab" | "bitbucket" | "other";
  /** The repository's front page, such as `https://github.com/owner/name`. */
  root: string;
  /** The package's folder in a monorepo, without outer slashes. */
  directory: string | null;
}

const HOSTS = ["github", "gitlab", "bitbucket"] as const;

function cleanDirectory(directory: string | null | undefined): string | null {
  const segments = (directory ?? "").split(/[\\/]/).filter((part) => part && part !== "." && part !== "..");
  return segments.join("/") || null;
}

function otherRoot(address: string): string | null {
  const web = address
    .replace(/^git\+/, "")
    .replace(/^(?:ssh|git):\/\/(?:[^@/]+@)?([^/:]+)(?::\d+\/|[:/])/, "https://$1/")
    .replace(/^[\w.-]+@([^/:]+):/, "https://$1/");
  const url = URL.parse(web);
  if (!url || !/^https?:$/.test(url.protocol)) return null;
  return url.origin + url.pathname.replace(/(\.git)?\/*$/, "");
}

/** Reads any spelling of a manifest's `repository.url`. */
export function parseRepository(address: string, directory?: string | null): Repository | null {
  const hosted = hostedGitInfo.fromUrl(address.trim().replace(/(?<=\w)\/$/, ""));
  const host = HOSTS.find((name) => name === hosted?.type);
  if (hosted && host) {
    // Monorepos often put the folder in the address and leave `directory` out.
    const folder = directory ?? /\/(?:tree|blob)\/[^/]+\/([^#?]+)/.exec(address)?.[1];
    const root = `https://${hosted.domain}/${hosted.user}/${hosted.project}`;
    return { host, root, directory: cleanDirectory(folder) };
  }
  const root = hosted ? hosted.browse({ noCommittish: true }) : otherRoot(address.trim());
  return root ? { host: "other", root, directory: cleanDirectory(directory) } : null;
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
