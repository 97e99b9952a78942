// Headers that go on every reply. They are constants, so a cached reply carries them at no cost.

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  // README images are the one thing that the browser fetches from elsewhere.
  "img-src 'self' https:",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join("; ");

export const SECURITY_HEADERS = {
  "content-security-policy": POLICY,
  "x-content-type-options": "nosniff",
  // A private package's name must not reach other sites as a referrer.
  "referrer-policy": "same-origin",
};

/** An embedded chart follows the reader's colour scheme through a style element. */
export const SVG_HEADERS = { "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'" };

export const TYPES = {
  html: "text/html; charset=utf-8",
  json: "application/json; charset=utf-8",
  problem: "application/problem+json; charset=utf-8",
  svg: "image/svg+xml",
  png: "image/png",
  csv: "text/csv; charset=utf-8",
  text: "text/plain; charset=utf-8",
  xml: "application/xml; charset=utf-8",
  atom: "application/atom+xml; charset=utf-8",
};
