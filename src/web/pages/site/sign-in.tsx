import * as Type from "typebox";
import { PostForm } from "../../components/post-form.tsx";
import { Notice } from "../../components/text.tsx";
import { localPath, signIn, signOut } from "../../http/guards/access.ts";
import type { Page } from "../../http/page.tsx";
import { optionalText } from "../../http/request/fields.ts";
import type { Forms } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";

const OPEN = { open: true };
const back = optionalText("The page to return to.", 16_000);

const signInPage = (token: string, backTo: string | undefined, refused = false): Page => ({
  status: refused ? 401 : 200,
  title: "Sign in",
  unlisted: true,
  cachePolicy: "personal",
  body: (
    <div class="narrow stack">
      <h1>Sign in</h1>
      <p class="lead">
        Enter this site's access token to read it, or its admin token to change its watchlist too.
      </p>
      {refused && <Notice tone="bad">That is not the token.</Notice>}
      <PostForm action="/sign-in" token={token} values={{ back: backTo }} button="Sign in" primary>
        <input
          type="password"
          name="token"
          aria-label="Token"
          placeholder="Token"
          autocomplete="current-password"
          required
        />
      </PostForm>
      <PostForm action="/sign-out" token={token} button="Sign out" />
    </div>
  ),
});

export function signInRoutes({ get, post, tokenFor }: Forms, { ctx: { settings } }: Site): void {
  get("/sign-in", { back }, (visit) => signInPage(tokenFor(visit), visit.query.back), OPEN);
  post(
    "/sign-in",
    { token: Type.String(), back },
    (form, sent) => {
      const cookie = signIn(sent.request, settings, form.token.trim());
      if (!cookie) return signInPage(tokenFor(sent), form.back, true);
      sent.reply.header("set-cookie", cookie);
      return { redirect: localPath(form.back, "/"), status: 303 };
    },
    OPEN,
  );
  post(
    "/sign-out",
    {},
    (_form, { request, reply }) => {
      reply.header("set-cookie", signOut(request, settings));
      return { redirect: "/", status: 303 };
    },
    OPEN,
  );
}
