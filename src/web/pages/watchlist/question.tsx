// A page that asks one thing before it is changed.
import type { ComponentChildren } from "preact";
import type { Page } from "../../http/page.tsx";
import { optionalText } from "../../http/request/fields.ts";

export const back = optionalText("The page to return to.", 4000);

export const question = (title: string, text: string, form: ComponentChildren): Page => ({
  title,
  unlisted: true,
  cachePolicy: "personal",
  body: (
    <div class="narrow">
      <h1>{title}</h1>
      <p class="lead">{text}</p>
      {form}
    </div>
  ),
});
