// The routes that take forms, behind fastify-xsurf. Their pages hold a visitor's token and are never cached.
import { randomBytes } from "node:crypto";
import formbody from "@fastify/formbody";
import xsurf from "@pkgstats/fastify-xsurf";
import type { FastifyInstance } from "fastify";
import { orAfter } from "../../runtime/waiting.ts";
import type { Context } from "../../services/context.ts";
import { StoreError } from "../../store/database.ts";
import { TOKEN_FIELD } from "../components/post-form.tsx";
import { type Forms, formsOn } from "../http/request/forms.ts";
import { catalogueRoutes } from "../pages/discovery/catalogue.tsx";
import { acceptUploads, projectRoutes } from "../pages/project/routes.tsx";
import { signInRoutes } from "../pages/site/sign-in.tsx";
import { watchlistRoutes } from "../pages/watchlist/routes.tsx";
import type { Site } from "../site.ts";

const SECRET_WAIT_MS = 1000;

/** Kept in the store, so that forms outlive a restart and work on any replica. An import may hold that write up. */
async function formSecret(ctx: Context): Promise<string> {
  const fresh = randomBytes(32).toString("base64url");
  const stored = ctx.store.state.setOnce("form secret", fresh).catch((error: unknown) => {
    if (error instanceof StoreError) return fresh;
    throw error;
  });
  return orAfter(stored, SECRET_WAIT_MS, fresh);
}

export async function formRoutes(app: FastifyInstance, { site }: { site: Site }): Promise<void> {
  const { publicUrl } = site.ctx.settings;
  const secret = await formSecret(site.ctx);

  /** The token is a field of the form, so whatever parses the body must be registered first. */
  async function guard(scope: FastifyInstance): Promise<Forms> {
    await scope.register(xsurf, {
      secret,
      getToken: ({ body }) => (body as Record<string, string> | undefined)?.[TOKEN_FIELD],
      checkOrigin: publicUrl ? [new URL(publicUrl).origin] : true,
      cookie: { secure: "auto" },
      errorMessage: "This form has expired, or came from another site. Go back, reload it and try again.",
    });
    return formsOn(scope, site);
  }

  await app.register(formbody);
  await app.register(async (scope) => {
    const forms = await guard(scope);
    watchlistRoutes(forms, site);
    signInRoutes(forms, site);
    catalogueRoutes(forms, site);
  });
  await app.register(async (scope) => {
    await acceptUploads(scope);
    projectRoutes(scope, await guard(scope), site);
  });
}
