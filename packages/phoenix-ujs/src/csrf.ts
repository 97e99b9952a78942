// The CSRF settings, where they come from, and where the token may go.
import { attribute, resolveUrl } from "./dom.ts";

export interface CsrfSettings {
  token: string | null;
  /** The form field that carries the token. */
  param: string;
  /** The request header that carries the token. */
  header: string;
  /** The form field that carries the real method of a POST. */
  method: string;
}

export const csrf: CsrfSettings = {
  token: null,
  param: "_csrf_token",
  header: "x-csrf-token",
  method: "_method",
};

/** Returns whether the page has the tag. */
export function readMetaTag(): boolean {
  const meta = document.querySelector('meta[name="csrf-token"]');
  csrf.token = attribute(meta, "content") || csrf.token;
  csrf.param = attribute(meta, "csrf-param") || csrf.param;
  csrf.header = attribute(meta, "csrf-header") || csrf.header;
  csrf.method = attribute(meta, "method-param") || csrf.method;
  return meta !== null;
}

/** The token, if there is one and the address is on this page's origin. */
export function tokenFor(url: string | URL | null): string | null {
  try {
    return resolveUrl(url).origin === location.origin ? csrf.token : null;
  } catch {
    return null;
  }
}

/** Repairs forms that were cached with an older token. */
export function refreshForms(): void {
  for (const input of document.querySelectorAll("input")) {
    const token = input.name === csrf.param && input.form && tokenFor(attribute(input.form, "action"));
    if (token) input.value = token;
  }
}
