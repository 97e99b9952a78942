// Routes that answer with a page.

import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { render } from "preact-render-to-string";
import type { Static, TObject, TProperties } from "typebox";
import { type Deadline, deadlineIn } from "../../services/resources/deadline.ts";
import type { PageHead } from "../components/head.tsx";
import { Layout } from "../components/layout.tsx";
import type { Site } from "../site.ts";
import { mayChange } from "./guards/access.ts";
import { TYPES } from "./reply/headers.ts";
import type { Content } from "./reply/respond.ts";
import { themeOf } from "./request/theme.ts";
import { parseFields } from "./request/validation.ts";

/** How long a page waits for a part that was never stored, before it shows the rest. */
export const partsDeadline = (): Deadline => deadlineIn(1500);

/** How long it waits for the thing that it is about. */
export const subjectDeadline = (): Deadline => deadlineIn(8000);

export interface Page extends PageHead {
  status?: number;
  cachePolicy?: Content["cachePolicy"];
}

export interface PageRequest<Query> {
  query: Query;
  /** What the route's `*` matched. */
  rest: string;
  request: FastifyRequest;
  reply: FastifyReply;
}

export type Outcome = Page | Content | { redirect: string; status?: 301 | 302 | 303 };

export function sendPage(site: Site, reply: FastifyReply, page: Page): FastifyReply {
  const { request } = reply;
  const html = render(
    <Layout
      site={site}
      page={page}
      path={request.method === "POST" ? "/" : request.url}
      theme={themeOf(request)}
      isOperator={mayChange(site.ctx.settings, request)}
    />,
  );
  return site.respond.send(reply, {
    status: page.status,
    type: TYPES.html,
    body: `<!doctype html>${html}`,
    cachePolicy: page.cachePolicy ?? (page.loading ? "volatile" : undefined),
  });
}

export function sendOutcome(site: Site, reply: FastifyReply, outcome: Outcome): FastifyReply {
  if ("redirect" in outcome) return reply.redirect(outcome.redirect, outcome.status ?? 302);
  return "title" in outcome ? sendPage(site, reply, outcome) : site.respond.send(reply, outcome);
}

export type GetRoute = <Fields extends TProperties>(
  path: string,
  fields: Fields,
  handle: (visit: PageRequest<Static<TObject<Fields>>>) => Outcome | Promise<Outcome>,
  config?: { open?: boolean },
) => void;

export const getRoutes =
  (app: FastifyInstance, site: Site): GetRoute =>
  (path, fields, handle, config) => {
    app.get(path, { schema: { hide: true }, config }, async (request, reply) => {
      const rest = (request.params as Record<string, string>)["*"] ?? "";
      return sendOutcome(
        site,
        reply,
        await handle({ query: parseFields(fields, request.query), rest, request, reply }),
      );
    });
  };
