// Stars, open issues and the archived state of a repository.
import type { RepositoryFacts } from "../model/package/repository.ts";
import type { Urgency } from "../runtime/flights.ts";
import type { HttpReply } from "./http.ts";
import { countOf, fieldsOf } from "./loose.ts";
import { discard, failureOf, readJson, retryAfterOf, unexpectedReply } from "./reply.ts";
import type { Service } from "./service.ts";
import { UpstreamError } from "./upstream-error.ts";

/** `slug` is `owner/name`. `null` for a repository that is private or gone. */
export type FetchRepository = (slug: string, urgency: Urgency) => Promise<RepositoryFacts | null>;

const GONE = [404, 410, 451];

/** GitHub signals its limit with 403 as well as 429. */
function limitWait(reply: HttpReply): number | null {
  if (reply.status !== 403 && reply.status !== 429) return null;
  const spent = reply.header("x-ratelimit-remaining") === "0";
  const untilReset = spent ? Number(reply.header("x-ratelimit-reset")) * 1000 - Date.now() : 0;
  return retryAfterOf(reply) ?? (untilReset > 0 ? untilReset : 60_000);
}

export const createGithub =
  (base: string, token: string | undefined, { call, label }: Service): FetchRepository =>
  (slug, urgency) => {
    const request = {
      url: `${base}/repos/${slug}`,
      bearer: token,
      headers: { accept: "application/vnd.github+json" },
    };
    return call(request, urgency, async (reply) => {
      if (reply.status !== 200) {
        await discard(reply);
        if (GONE.includes(reply.status)) return null;
        const wait = limitWait(reply);
        throw wait === null
          ? failureOf(reply, label)
          : new UpstreamError("throttled", `${label} is limiting our requests.`, wait);
      }
      const raw = fieldsOf(await readJson(reply, label));
      const [stars, openIssues] = [countOf(raw.stargazers_count), countOf(raw.open_issues_count)];
      if (stars === null || openIssues === null) throw unexpectedReply(label);
      return { stars, openIssues, archived: raw.archived === true };
    });
  };
