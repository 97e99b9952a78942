// What a link or a form asks for, and the two ways of doing it in the browser's place.
import { csrf, tokenFor } from "./csrf.ts";
import { disable, enable, showDisabled } from "./disable.ts";
import { attribute, isForm, resolveUrl } from "./dom.ts";
import { send } from "./xhr.ts";

export interface Action {
  element: Element;
  /** The button that submitted a form. */
  submitter?: HTMLElement | null;
  url: string;
  method: string;
  /** The window that shows the result; empty for this one. */
  target: string;
}

export function readAction(element: Element, submitter?: HTMLElement | null): Action {
  const read = (onForm: string, onLink: string): string =>
    (isForm(element)
      ? (attribute(submitter, `form${onForm}`) ?? attribute(element, onForm))
      : attribute(element, onLink)) ?? "";
  return {
    element,
    submitter,
    url: read("action", "href"),
    method: read("method", "ujs-method").toUpperCase() || "GET",
    target: read("target", "target"),
  };
}

/** Appends fields as a browser encodes them: files by name, and line breaks as CRLF. */
function appendQuery(url: URL, fields: FormData): void {
  const query = new URLSearchParams();
  for (const [name, value] of fields) {
    query.append(name, typeof value === "string" ? value.replace(/\r\n?|\n/g, "\r\n") : value.name);
  }
  url.search = [url.search, `${query}`].filter(Boolean).join("&");
}

function sendRemote({ element, submitter, url, method }: Action): void {
  const address = resolveUrl(url);
  let data = isForm(element) ? new FormData(element, submitter) : undefined;
  if (data && (method === "GET" || method === "HEAD")) {
    appendQuery(address, data);
    data = undefined;
  }
  const xhr = new XMLHttpRequest();
  // This comes before `ajax:success`, so a label that a listener sets there stays.
  xhr.addEventListener("readystatechange", () => xhr.readyState === 4 && enable(element));
  if (send(xhr, address, method, { target: element, data })) {
    disable(element, submitter);
    showDisabled(element);
  }
}

function submitHiddenForm({ element, url, method, target }: Action): void {
  const form = Object.assign(document.createElement("form"), { method: "post", action: url, hidden: true });
  const addField = (name: string, value: string | null): void => {
    if (value) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  };
  if (target) form.target = target;
  form.rel = attribute(element, "rel") ?? "";
  addField(csrf.param, tokenFor(url));
  addField(csrf.method, method === "POST" ? null : method);
  document.body.append(form);
  form.submit();
}

/** How to do the action in the browser's place. Nothing, where the browser can do it itself. */
export function performerOf({ element, method }: Action): ((action: Action) => void) | undefined {
  const remote = attribute(element, "ujs-remote") ?? "false";
  if (remote !== "false" && method !== "DIALOG") return sendRemote;
  return isForm(element) || method === "GET" ? undefined : navigateByForm;
}

function navigateByForm(action: Action): void {
  submitHiddenForm(action);
  disableUntilLeft(action);
}

/** For an action that loads a page. Where this page stays, nothing would enable the element again. */
export function disableUntilLeft({ element, submitter, method, target }: Action, event?: Event): void {
  if ((target && !/^_(self|top|parent)$/i.test(target)) || method === "DIALOG") return;
  disable(element, submitter);
  // The browser reads the form after this event, and leaves disabled buttons out.
  setTimeout(() => (event?.defaultPrevented ? enable(element) : showDisabled(element)));
}
