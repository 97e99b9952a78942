// Sends a page's form as a browser without JavaScript does.
import { parseHTML } from "linkedom";
import type { Viewer } from "../support/viewer.ts";

/** `values` are laid over the form's hidden fields. `undefined` leaves a field out. */
export async function submit(
  viewer: Viewer,
  { page, action }: { page: string; action: string },
  values: Record<string, string | Blob | undefined> = {},
): Promise<Response> {
  const shown = await viewer.fetch(page);
  const form = parseHTML(await shown.text()).document.querySelector(`main form[action="${action}"]`);
  if (!form) throw new Error(`${page} has no form for ${action}.`);
  const hidden = [...form.querySelectorAll("input[type=hidden]")].map(({ name, value }) => [name, value]);
  const body =
    form.getAttribute("enctype") === "multipart/form-data" ? new FormData() : new URLSearchParams();
  for (const [name, value] of Object.entries({ ...Object.fromEntries(hidden), ...values })) {
    if (value !== undefined) body.append(name, value as string);
  }
  const cookies = shown.headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  return viewer.fetch(action, {
    method: "POST",
    body,
    headers: { cookie: cookies.join("; "), origin: viewer.url },
  });
}
