// GitHub's REST API for one repository, with renames and the hourly limit.
import type { RepoFacts } from "../builders/fixture.ts";
import { activityReply } from "./github-activity.ts";
import { releasesPage } from "./github-releases.ts";
import { RateWindow } from "./rate-window.ts";
import type { RecordedRequest, Reply } from "./reply.ts";
import { StandIn } from "./stand-in.ts";

const HOUR_MS = 3_600_000;

const message = (status: number, text: string): Reply => ({ status, json: { message: text } });

export class GitHubStandIn extends StandIn {
  /** Without a token. With one, 5,000 an hour. */
  protected readonly realRate = { requests: 60, perMs: HOUR_MS };
  #tokenWindow = new RateWindow({ requests: 5000, perMs: HOUR_MS });
  #repos = new Map<string, RepoFacts & { slug: string }>();
  #renames = new Map<string, string>();
  #now: () => number;

  constructor(now: () => number) {
    super();
    this.#now = now;
  }

  /** Adds `owner/name`, or changes the facts given. */
  repo(slug: string, facts: RepoFacts = {}): void {
    const key = slug.toLowerCase();
    this.#repos.set(key, { ...this.#repos.get(key), ...facts, slug });
  }

  /** The old name then answers 301. */
  rename(from: string, to: string): void {
    this.repo(to, this.#repos.get(from.toLowerCase()));
    this.#renames.set(from.toLowerCase(), to);
  }

  #windowFor({ headers }: RecordedRequest): RateWindow | undefined {
    return this.window && headers.authorization ? this.#tokenWindow : this.window;
  }

  #withLimits(reply: Reply, request: RecordedRequest): Reply {
    const window = this.#windowFor(request);
    if (!window) return reply;
    const limits = {
      "x-ratelimit-limit": String(window.rate.requests),
      "x-ratelimit-remaining": String(window.remaining),
      "x-ratelimit-reset": String(Math.ceil((this.#now() + window.resetsInMs) / 1000)),
    };
    return { ...reply, headers: { ...reply.headers, ...limits } };
  }

  protected override refuseIfLimited(request: RecordedRequest): Reply | undefined {
    if (this.#windowFor(request)?.admit() !== false) return undefined;
    return this.#withLimits(message(403, "API rate limit exceeded"), request);
  }

  protected answer(request: RecordedRequest): Reply {
    if (!request.headers["user-agent"]) return { status: 403, body: "A User-Agent header is required." };
    const listed = /^\/repos\/([^/]+\/[^/]+)\/releases$/.exec(request.path)?.[1].toLowerCase();
    if (listed) return this.#withLimits(this.#releases(listed, request), request);
    const [, slug, rest] = /^\/repos\/([^/]+\/[^/]+)\/(.+)$/.exec(request.path) ?? [];
    if (rest) return this.#withLimits(this.#activity(slug.toLowerCase(), rest, request), request);
    const key = /^\/repos\/([^/]+\/[^/]+)$/.exec(request.path)?.[1].toLowerCase() ?? "";
    return this.#withLimits(this.#repository(key, request), request);
  }

  #releases(key: string, request: RecordedRequest): Reply {
    const own = this.#renames.get(key)?.toLowerCase() ?? key;
    const reply = this.#repository(own, request);
    return reply.status ? reply : releasesPage(own, this.#repos.get(own)?.releases ?? [], request);
  }

  #activity(key: string, rest: string, request: RecordedRequest): Reply {
    const own = this.#renames.get(key)?.toLowerCase() ?? key;
    const reply = this.#repository(own, request);
    return reply.status
      ? reply
      : (activityReply(rest, this.#repos.get(own) ?? {}, request) ?? message(404, "Not Found"));
  }

  #repository(key: string, { headers }: RecordedRequest): Reply {
    const renamed = this.#renames.get(key);
    if (renamed)
      return { ...message(301, "Moved Permanently"), headers: { location: `${this.url}/repos/${renamed}` } };
    const repo = this.#repos.get(key);
    if (!repo || (repo.private && !headers.authorization)) return message(404, "Not Found");
    if (repo.blocked) return message(403, "Repository access blocked");
    return {
      json: {
        full_name: repo.slug,
        private: repo.private ?? false,
        html_url: `https://github.com/${repo.slug}`,
        stargazers_count: repo.stars ?? 0,
        forks_count: repo.forks ?? 0,
        open_issues_count: repo.openIssues ?? 0,
        archived: repo.archived ?? false,
        pushed_at: repo.pushedAt ?? "2020-01-15T12:00:00Z",
        default_branch: "main",
      },
    };
  }
}
