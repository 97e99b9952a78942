// API routes: one schema gives validation, the handler's types and the OpenAPI document.

import type { OutgoingHttpHeaders } from "node:http";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Static, TProperties, TSchema } from "typebox";
import * as Type from "typebox";
import { Count, Text } from "../../services/answers/schemas.ts";
import { TYPES } from "../http/reply/headers.ts";
import type { Content } from "../http/reply/respond.ts";
import type { Site } from "../site.ts";

export const API_ROOT = "/api/v1";

const ProblemSchema = Type.Object({ type: Text, title: Text, status: Count, detail: Text });

const MAX_AGE_SECONDS = 60;

const PATH_PARAMETERS = {
  spec: "A package name, with `@` and a version, tag or range if wanted.",
  name: "A package name.",
  account: "A user or an organisation, without the `@`.",
  subject: "A package name or `@account`.",
  release: "A package name, with `@` and a version.",
  project: "The name that a project is saved under.",
  list: "`popular`, `trending`, `newest` or `random`.",
};

interface Definition<Fields extends TProperties, Answer extends TSchema> {
  method?: "GET" | "POST" | "PUT" | "DELETE";
  /** May end in one of the path parameters, such as `/packages/{spec}`. */
  path: string;
  group: string;
  /** A tag that a release gave it, which generated clients are named after. */
  formerGroup?: string;
  summary: string;
  query?: Fields;
  /** Describes a body that the handler reads as bytes. */
  body?: string;
  answer: Answer;
  handle(call: {
    query: Static<Type.TObject<Fields>>;
    rest: string;
    request: FastifyRequest;
  }): Promise<Answered<Static<Answer>>>;
}

interface Answered<T> {
  value: T;
  cachePolicy?: Content["cachePolicy"];
}

export type ApiRoute = <Answer extends TSchema, Fields extends TProperties = Record<never, never>>(
  definition: Definition<Fields, Answer>,
) => void;

/** Other sites' scripts may read only where anyone may, and nothing held is private. */
export function corsHeaders({ ctx: { settings } }: Site, request: FastifyRequest): OutgoingHttpHeaders {
  const open = settings.openToOtherSites && request.method === "GET";
  return open
    ? { "access-control-allow-origin": "*", "access-control-expose-headers": "etag, retry-after" }
    : {};
}

export const apiRoutes =
  (app: FastifyInstance, site: Site): ApiRoute =>
  ({ method = "GET", path, group, formerGroup, summary, query = {}, body, answer, handle }) => {
    const parameter = /\{(\w+)\}$/.exec(path)?.[1] as keyof typeof PATH_PARAMETERS | undefined;
    const documented = {
      url: API_ROOT + path,
      params:
        parameter && Type.Object({ [parameter]: Type.String({ description: PATH_PARAMETERS[parameter] }) }),
      body: body && Type.Object({}, { description: body }),
    };
    const problem = {
      description: "A failure.",
      content: { "application/problem+json": { schema: ProblemSchema } },
    };
    app.route({
      method,
      url: API_ROOT + path.replace(/\{\w+\}$/, "*"),
      schema: {
        tags: formerGroup ? [group, formerGroup] : [group],
        summary,
        querystring: Type.Object(query),
        response: {
          200: { description: "The answer.", content: { "application/json": { schema: answer } } },
          default: problem,
        },
      },
      config: {
        // A scoped name has a slash, so the route is a wildcard, which OpenAPI cannot say.
        swaggerTransform: ({ schema }) => ({
          url: documented.url,
          schema: {
            ...schema,
            ...(documented.params && { params: documented.params }),
            ...(documented.body && { body: documented.body }),
          },
        }),
      },
      async handler(request, reply) {
        const rest = (request.params as Record<string, string>)["*"] ?? "";
        const { value, cachePolicy } = await handle({ query: request.query as never, rest, request });
        const headers = corsHeaders(site, request);
        return site.respond.send(reply, {
          type: TYPES.json,
          body: JSON.stringify(value),
          headers,
          cachePolicy,
          maxAgeSeconds: MAX_AGE_SECONDS,
        });
      },
    });
  };
