// The public object, and its one installation in a document.
import { type CsrfSettings, csrf, readMetaTag, refreshForms } from "./csrf.ts";
import { enableAll } from "./disable.ts";
import { type Confirm, intercept } from "./intercept.ts";
import { type XhrOptions, xhr } from "./xhr.ts";

export interface Ujs {
  /** Replaceable. A falsy result cancels, and so does a promise of one, or a rejection. */
  confirm: Confirm;
  /** Filled from `<meta name="csrf-token">`, and read at each use. */
  readonly csrf: CsrfSettings;
  /** Returns the request, even when it was cancelled. */
  xhr(url: string | URL, method: string, options?: XhrOptions): XMLHttpRequest;
  /** Listens again after `stop`. Importing the module has already called it. */
  start(): void;
  /** Removes the listeners, and enables what `ujs-disable-with` holds. */
  stop(): void;
}

const INSTALLED = Symbol.for("phoenix-ujs");
const hasDom = typeof document !== "undefined";
let listening: AbortController | undefined;

const ujs: Ujs = { confirm: (message) => window.confirm(message), csrf, xhr, start, stop };

function whenReady(task: () => void, options?: AddEventListenerOptions): void {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", task, options);
  else task();
}

function onPageShow(event: PageTransitionEvent): void {
  refreshForms();
  if (event.persisted) enableAll();
}

function start(): void {
  if (!hasDom || listening) return;
  listening = new AbortController();
  const options = { signal: listening.signal };
  for (const type of ["click", "submit"]) {
    document.addEventListener(type, (event) => intercept(event, (message) => ujs.confirm(message)), options);
  }
  window.addEventListener("pageshow", onPageShow, options);
  whenReady(refreshForms, options);
}

function stop(): void {
  listening?.abort();
  listening = undefined;
  enableAll();
}

/** A second copy of the library gets the first one's object, so that settings and listeners exist once. */
export function install(): Ujs {
  if (!hasDom) return ujs;
  const page = document as Document & { [INSTALLED]?: Ujs };
  if (page[INSTALLED]) return page[INSTALLED];
  page[INSTALLED] = ujs;
  // The tag may come after this script.
  if (!readMetaTag()) {
    whenReady(() => readMetaTag() || console.info('UJS: this page has no <meta name="csrf-token">.'));
  }
  start();
  return ujs;
}
