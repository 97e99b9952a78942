// The API's routes, its OpenAPI document, and the reference page made from that.

import swagger from "@fastify/swagger";
import type { FastifyInstance } from "fastify";
import { h } from "preact";
import { MAX_PROJECT_BYTES } from "../../formats/project/project.ts";
import { getRoutes } from "../http/page.tsx";
import { TYPES } from "../http/reply/headers.ts";
import { ApiReference, type OpenApi } from "../pages/site/api-reference.tsx";
import type { Site } from "../site.ts";
import { accountsApi } from "./accounts.ts";
import { checksApi } from "./checks.ts";
import { contentsApi } from "./contents.ts";
import { discoveryApi } from "./discovery.ts";
import { downloadsApi } from "./downloads.ts";
import { exportsApi } from "./exports.ts";
import { packageApi } from "./packages.ts";
import { projectApi } from "./project.ts";
import { reviewApi } from "./review.ts";
import { API_ROOT, apiRoutes, corsHeaders } from "./route.ts";
import { watchlistApi } from "./watchlist.ts";

const API_ROUTES = [
  // The reference lists them in this order.
  packageApi,
  contentsApi,
  exportsApi,
  checksApi,
  reviewApi,
  downloadsApi,
  discoveryApi,
  accountsApi,
  projectApi,
  watchlistApi,
];

const description =
  "Everything that a page shows. Days are UTC, ranges include both ends, and null means not known. " +
  "Failures are application/problem+json: 400 for bad input, 404 for no such thing, 410 for an unpublished package, " +
  "and 503 for what is unavailable and not stored.";

export async function registerApi(app: FastifyInstance, site: Site): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "Pkg Stats API", version: "1", description },
      components: {
        securitySchemes: {
          token: {
            type: "http",
            scheme: "bearer",
            description: "The access or admin token, where one is set.",
          },
        },
      },
      security: [{}, { token: [] }],
    },
  });
  await app.register(async (api) => {
    // A project file is read as bytes, whatever it is sent as, so that its encoding and its errors are our own.
    api.removeAllContentTypeParsers();
    api.addContentTypeParser(
      "*",
      { parseAs: "buffer", bodyLimit: MAX_PROJECT_BYTES },
      (_request, body, done) => done(null, body),
    );
    for (const routes of API_ROUTES) routes(apiRoutes(api, site), site);
  });
  const get = getRoutes(app, site);
  get(`${API_ROOT}/openapi.json`, {}, ({ request }) => ({
    type: TYPES.json,
    body: JSON.stringify(app.swagger()),
    headers: corsHeaders(site, request),
  }));
  get(API_ROOT, {}, () => ({ redirect: "/api" }));
  get("/api", {}, () => ({
    title: "API reference",
    description: "The JSON API of Pkg Stats: packages, downloads, search and accounts.",
    canonical: "/api",
    body: h(ApiReference, { document: app.swagger() as unknown as OpenApi }),
  }));
}
