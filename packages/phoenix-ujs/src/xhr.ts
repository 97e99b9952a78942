// Sends one request and reports its course as events and callbacks.
import { csrf, tokenFor } from "./csrf.ts";

// biome-ignore lint/suspicious/noExplicitAny: a converter declares the data that it takes
type BodyFormat = [contentType: string, accept: string, convert?: (data: any) => XMLHttpRequestBodyInit];

export interface XhrOptions {
  /** The body, sent as it is unless `type` converts it. */
  data?: unknown;
  type?: "json" | "text" | BodyFormat;
  /** These win over the built-in headers. */
  headers?: Record<string, string>;
  /** Where events fire. Default `document`. */
  target?: EventTarget;
  /** Returning exactly `false` cancels. */
  beforeSend?(payload: { xhr: XMLHttpRequest; options: XhrOptions }): unknown;
  success?(xhr: XMLHttpRequest): void;
  error?(xhr: XMLHttpRequest): void;
  complete?(xhr: XMLHttpRequest): void;
  /** Other keys reach `ajax:beforeSend` listeners untouched. */
  [extra: string]: unknown;
}

export type AjaxEvent<Extra = unknown> = Event & { data: { xhr: XMLHttpRequest } & Extra };

declare global {
  interface GlobalEventHandlersEventMap {
    "ajax:beforeSend": AjaxEvent<{ options: XhrOptions }>;
    "ajax:success": AjaxEvent;
    "ajax:error": AjaxEvent;
    "ajax:complete": AjaxEvent;
  }
}

const JSON_TYPE = "application/json";

function checkOption(name: string, value: unknown, valid: boolean, expected: string): void {
  if (value != null && !valid) throw new TypeError(`UJS.xhr: option "${name}" must be ${expected}.`);
}

function checkOptions(options: XhrOptions): void {
  const { type, headers, target } = options;
  const isFormat = Array.isArray(type) && (!type[2] || typeof type[2] === "function");
  checkOption(
    "type",
    type,
    type === "json" || type === "text" || isFormat,
    '"json", "text" or [contentType, accept, convert?]',
  );
  checkOption(
    "headers",
    headers,
    typeof headers === "object" && !(Symbol.iterator in Object(headers)),
    "a plain object",
  );
  checkOption("target", target, !!target?.dispatchEvent, "an event target");
  for (const name of ["beforeSend", "success", "error", "complete"]) {
    checkOption(name, options[name], typeof options[name] === "function", "a function");
  }
}

function formatOf(type: XhrOptions["type"]): Partial<BodyFormat> {
  if (type === "json") return [JSON_TYPE, JSON_TYPE, (data = {}) => JSON.stringify(data)];
  return type === "text" ? ["text/plain", "text/plain"] : (type ?? []);
}

/** The first value of a name wins, in any letter case: XMLHttpRequest would join them. */
function setHeaders(xhr: XMLHttpRequest, headers: [name: string, value: string | null | undefined][]): void {
  const seen = new Set<string>();
  for (const [name, value] of headers) {
    if (value == null || seen.has(name.toLowerCase())) continue;
    seen.add(name.toLowerCase());
    xhr.setRequestHeader(name, value);
  }
}

/** Returns `false` if a listener cancelled the event. */
function fire(options: XhrOptions, name: string, data: object): boolean {
  const event = new Event(`ajax:${name}`, { bubbles: true, cancelable: true });
  return (options.target ?? document).dispatchEvent(Object.assign(event, { data }));
}

function reportEnd(xhr: XMLHttpRequest, options: XhrOptions): void {
  const report = (name: "success" | "error" | "complete"): void => {
    fire(options, name, { xhr });
    options[name]?.(xhr);
  };
  // A network failure, a timeout and an abort all leave the status at 0.
  if (xhr.status < 200 || xhr.status >= 400) report("error");
  else if (xhr.status < 300) report("success");
  report("complete");
}

/** Returns `false` if the request was cancelled before it left. */
export function send(xhr: XMLHttpRequest, url: string | URL, method: string, options: XhrOptions): boolean {
  checkOptions(options);
  const [contentType, accept, convert] = formatOf(options.type);
  xhr.open(method.toUpperCase(), url);
  setHeaders(xhr, [
    ...Object.entries(options.headers ?? {}),
    ["X-Requested-With", "XMLHttpRequest"],
    [csrf.header, tokenFor(url) || null],
    ["Content-Type", contentType],
    ["Accept", accept],
  ]);
  const payload = { xhr, options };
  if (options.beforeSend?.(payload) === false || !fire(options, "beforeSend", payload)) return false;
  xhr.addEventListener("loadend", () => reportEnd(xhr, options));
  xhr.send(convert ? convert(options.data) : (options.data as XMLHttpRequestBodyInit | undefined));
  return true;
}

export function xhr(url: string | URL, method: string, options: XhrOptions = {}): XMLHttpRequest {
  const request = new XMLHttpRequest();
  send(request, url, method, options);
  return request;
}
