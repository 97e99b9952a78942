// Turns a failure into problem+json for the API and a helpful page for people.
import { STATUS_CODES } from "node:http";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Summary } from "../../../model/search/summary.ts";
import { withParams } from "../../../model/text/links.ts";
import { findLookalikes } from "../../../services/discovery/lookalikes.ts";
import { suggest } from "../../../services/discovery/suggest.ts";
import { corsHeaders } from "../../api/route.ts";
import { ErrorPage, errorTitle } from "../../pages/site/error.tsx";
import type { Site } from "../../site.ts";
import { sendPage } from "../page.tsx";
import { TYPES } from "./headers.ts";
import { FILE_TOO_LARGE, Problem, toProblem } from "./problem.ts";

const OUR_FAULT = new Problem(500, "Something went wrong on our side. The server's log has the details.");

/** One typo must not lead to another: a lookalike is never offered. */
async function namesLike({ ctx }: Site, typed: string): Promise<Summary[]> {
  const { results } = await suggest(ctx, typed.slice(0, 200));
  const { meant } = await findLookalikes(
    ctx,
    results.map(({ name }) => name),
  );
  return results.filter(({ name }) => !meant.has(name));
}

function problemOf(error: unknown, { routeOptions }: FastifyRequest): Problem {
  const problem = toProblem(error) ?? OUR_FAULT;
  // The body parsers' own refusals do not name the limit.
  return problem.status === 413 && routeOptions?.url?.includes("/project") ? FILE_TOO_LARGE : problem;
}

/** So that a failed search, or a package that is not there, leaves its text in the search box. */
function typedQuery({ query, params, routeOptions }: FastifyRequest): string | undefined {
  const rest = (params as Record<string, string> | null)?.["*"];
  if (rest && routeOptions?.url?.startsWith("/pkg:")) return `pkg:${rest}`;
  if (rest && routeOptions?.url?.startsWith("/@")) return `@${rest}`;
  const q = (query as Record<string, unknown> | null)?.q;
  return typeof q === "string" ? q : undefined;
}

export async function sendError(
  site: Site,
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const problem = problemOf(error, request);
  // The route's pattern is logged, not the address, which may name a private package.
  if (problem === OUR_FAULT)
    site.ctx.log.error({ err: error, route: request.routeOptions?.url }, "A request failed.");
  const { status, message, retryAfterSeconds, suggestion } = problem;
  if (retryAfterSeconds !== undefined) reply.header("retry-after", retryAfterSeconds);
  if (status === 401) reply.header("www-authenticate", "Bearer");
  if (request.url.startsWith("/api/v1/")) {
    const body = JSON.stringify({
      type: "about:blank",
      title: STATUS_CODES[status],
      status,
      detail: message,
    });
    return site.respond.send(reply, {
      status,
      type: TYPES.problem,
      body,
      headers: corsHeaders(site, request),
      cachePolicy: "volatile",
    });
  }
  const similar = suggestion ? await namesLike(site, suggestion).catch(() => []) : [];
  const { accessToken, adminToken } = site.ctx.settings;
  const offerSignIn = status === 401 || (status === 403 && Boolean(accessToken && adminToken));
  const signInPath = offerSignIn
    ? withParams("/sign-in", { back: request.method === "GET" ? request.url : null })
    : undefined;
  return sendPage(site, reply, {
    status,
    title: errorTitle(status),
    query: typedQuery(request),
    unlisted: true,
    cachePolicy: "volatile",
    body: (
      <ErrorPage
        {...{ status, message, suggestion, similar, signInPath }}
        passing={status === 503 && !problem.off}
        path={request.method === "GET" ? request.url : null}
      />
    ),
  });
}
