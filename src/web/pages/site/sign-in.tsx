import * as Type from "typebox";
import { FieldMessage, invalidIf } from "../../components/field.tsx";
import { PostForm } from "../../components/post-form.tsx";
import { localPath } from "../../http/guards/access.ts";
import { signIn, signOut } from "../../http/guards/session.ts";
import type { Page } from "../../http/page.tsx";
import { optionalText } from "../../http/request/fields.ts";
import type { Forms, Sent } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";

const OPEN = { open: true };
const back = optionalText("The page to return to.", 16_000);

const STANDING = {
  nobody:
    "You are not signed in. Enter this site's access token to read it, or its admin token to make changes too.",
  reader: "You are signed in as a reader. To make changes, enter the admin token.",
  admin: "You are signed in as an admin: you can read this site and make changes.",
};

export function signInRoutes({ get, post, tokenFor }: Forms, { ctx }: Site): void {
  function signInPage(sent: Sent, backTo: string | undefined, refusal?: string): Page {
    const { role } = sent.request;
    const token = tokenFor(sent);
    const title = role ? "Signed in" : "Sign in";
    return {
      status: refusal ? 401 : 200,
      title,
      unlisted: true,
      cachePolicy: "personal",
      body: (
        <div class="narrow stack">
          <h1>{title}</h1>
          <p class="lead">{STANDING[role ?? "nobody"]}</p>
          {(role !== "admin" || refusal) && (
            <PostForm action="/sign-in" token={token} values={{ back: backTo }} button="Sign in" primary>
              <input
                type="password"
                name="token"
                aria-label="Token"
                placeholder="Token"
                autocomplete="current-password"
                required
                {...invalidIf(refusal, "token")}
              />
              <FieldMessage name="token" message={refusal} />
            </PostForm>
          )}
          {role && <PostForm action="/sign-out" token={token} button="Sign out" />}
        </div>
      ),
    };
  }

  get("/sign-in", { back }, (visit) => signInPage(visit, visit.query.back), OPEN);
  post(
    "/sign-in",
    { token: Type.String({ default: "" }), back },
    async (form, sent) => {
      const cookie = await signIn(ctx, sent.request, form.token.trim());
      if (!cookie) return signInPage(sent, form.back, "That is not the token.");
      sent.reply.header("set-cookie", cookie);
      return { redirect: localPath(form.back, "/"), status: 303 };
    },
    OPEN,
  );
  post(
    "/sign-out",
    {},
    async (_form, { request, reply }) => {
      reply.header("set-cookie", await signOut(ctx, request));
      // Chromium can keep a no-store page in its back/forward cache, and without script only this empties that.
      reply.header("clear-site-data", '"cache"');
      return { redirect: ctx.settings.accessToken ? "/sign-in" : "/", status: 303 };
    },
    OPEN,
  );
}
