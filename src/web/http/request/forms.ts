// Routes that show and take forms.
import type { FastifyInstance } from "fastify";
import type { Static, TProperties } from "typebox";
import * as Type from "typebox";
import type { Site } from "../../site.ts";
import { type GetRoute, getRoutes, type Outcome, type PageRequest, sendOutcome } from "../page.tsx";

export type Sent = Pick<PageRequest<unknown>, "request" | "reply">;

export interface Forms {
  get: GetRoute;
  post<Fields extends TProperties>(
    path: string,
    fields: Fields,
    handle: (form: Static<Type.TObject<Fields>>, sent: Sent) => Outcome | Promise<Outcome>,
    config?: { open?: boolean },
  ): void;
  tokenFor(sent: Sent): string;
}

export const formsOn = (app: FastifyInstance, site: Site): Forms => ({
  get: getRoutes(app, site),
  tokenFor: ({ request, reply }) => app.csrfToken(request, reply),
  post(path, fields, handle, config) {
    app.post(path, { schema: { hide: true, body: Type.Object(fields) }, config }, async (request, reply) =>
      sendOutcome(site, reply, await handle(request.body as never, { request, reply })),
    );
  },
});
