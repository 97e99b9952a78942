// The routes that take forms, behind fastify-xsurf. Their pages hold a visitor's token and are never cached.
import { randomBytes } from "node:crypto";
import formbody from "@fastify/formbody";
import xsurf from "@pkgstats/fastify-xsurf";
import type { FastifyInstance } from "fastify";
import type { Context } from "../../services/context.ts";
import { StoreError } from "../../store/database.ts";
import { TOKEN_FIELD } from "../components/post-form.tsx";
import { formsOn } from "../http/forms.ts";
import type { Site } from "../site.ts";
import { projectRoutes } from "./project.tsx";
import { signInRoutes } from "./sign-in.tsx";
import { watchlistRoutes } from "./watchlist.tsx";

/** Kept in the store, so that forms outlive a restart and work on any replica. */
async function formSecret({ store }: Context): Promise<string> {
  const fresh = randomBytes(32).toString("base64url");
  return store.state.setOnce("form secret", fresh).catch((error: unknown) => {
    if (error instanceof StoreError) return fresh;
    throw error;
  });
}

export async function formRoutes(app: FastifyInstance, { site }: { site: Site }): Promise<void> {
  const { publicUrl } = site.ctx.settings;
  await app.register(formbody);
  await app.register(xsurf, {
    secret: await formSecret(site.ctx),
    getToken: ({ body }) => (body as Record<string, string> | undefined)?.[TOKEN_FIELD],
    checkOrigin: publicUrl ? [new URL(publicUrl).origin] : true,
    cookie: { secure: "auto" },
    errorMessage: "This form has expired, or came from another site. Go back, reload it and try again.",
  });
  const forms = formsOn(app, site);
  watchlistRoutes(forms, site);
  signInRoutes(forms, site);
  await projectRoutes(app, forms, site);
}
