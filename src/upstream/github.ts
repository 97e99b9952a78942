// GitHub's REST API, for public repositories alone: a token can see private ones, and any package can name one.
import { LRUCache } from "lru-cache";
import { countOf, type Fields, fieldsOf } from "../model/loose.ts";
import type { RepositoryFacts } from "../model/package/repository.ts";
import type { Urgency } from "../runtime/flights.ts";
import type { HttpReply } from "./http.ts";
import { discard, failureOf, readJson, retryAfterOf, unexpectedReply } from "./reply.ts";
import type { Service } from "./service.ts";
import { UpstreamError } from "./upstream-error.ts";

/** `slug` is `owner/name`. `null` for a repository that is private, blocked or gone. */
export interface Github {
  readonly label: string;
  readonly hasToken: boolean;
  repository(slug: string, urgency: Urgency): Promise<RepositoryFacts | null>;
  /** The JSON below a repository's address: `path` is such as `/releases?per_page=100`. */
  get(slug: string, path: string, urgency: Urgency): Promise<unknown>;
}

// 409 is an empty repository.
const ABSENT = [404, 409, 410, 451];
const VISIBILITY_HOLDS_MS = 600_000;

/** `null` for a 403 that concerns one repository, as when it is blocked or behind an IP allow list. */
async function limitWait(reply: HttpReply): Promise<number | null> {
  const { message } = fieldsOf(await readJson(reply, "").catch(() => null));
  const spent = reply.header("x-ratelimit-remaining") === "0";
  const asked = retryAfterOf(reply);
  if (reply.status === 403 && !spent && asked === undefined && !/rate limit|abuse/i.test(String(message)))
    return null;
  const untilReset = spent ? Number(reply.header("x-ratelimit-reset")) * 1000 - Date.now() : 0;
  return asked ?? (untilReset > 0 ? untilReset : 60_000);
}

export function createGithub(base: string, token: string | undefined, { call, label }: Service): Github {
  const arePublic = new LRUCache<string, boolean>({ max: 5000, ttl: VISIBILITY_HOLDS_MS });

  async function read(reply: HttpReply): Promise<unknown> {
    if (reply.status === 200) return readJson(reply, label);
    // Only GitHub's own refusal is about the repository. A web page comes from something in between.
    const isOwnRefusal = reply.status === 403 && /json/.test(reply.header("content-type") ?? "");
    if (reply.status === 403 || reply.status === 429) {
      const wait = await limitWait(reply);
      if (wait !== null) throw new UpstreamError("throttled", `${label} is limiting our requests.`, wait);
    } else await discard(reply);
    if (isOwnRefusal || ABSENT.includes(reply.status)) return null;
    throw failureOf(reply, label);
  }

  const ask = (path: string, urgency: Urgency): Promise<unknown> =>
    call(
      { url: `${base}/repos/${path}`, bearer: token, headers: { accept: "application/vnd.github+json" } },
      urgency,
      read,
    );

  async function publicRepository(slug: string, urgency: Urgency): Promise<Fields | null> {
    const raw = await ask(slug, urgency);
    const fields = fieldsOf(raw);
    const isPublic = raw !== null && fields.private !== true && (fields.visibility ?? "public") === "public";
    arePublic.set(slug, isPublic);
    return isPublic ? fields : null;
  }

  return {
    label,
    hasToken: token !== undefined,
    async repository(slug, urgency) {
      const raw = await publicRepository(slug, urgency);
      if (!raw) return null;
      const [stars, openIssues] = [countOf(raw.stargazers_count), countOf(raw.open_issues_count)];
      if (stars === null || openIssues === null) throw unexpectedReply(label);
      return { stars, openIssues, archived: raw.archived === true };
    },
    async get(slug, path, urgency) {
      const isPublic = arePublic.get(slug) ?? (!token || (await publicRepository(slug, urgency)) !== null);
      return isPublic ? ask(slug + path, urgency) : null;
    },
  };
}
