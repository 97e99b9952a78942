// The plugin's options: their types, their checks and their defaults.
import { AssertionError } from "node:assert";
import { type SerializeOptions, stringifySetCookie } from "cookie";
import type { FastifyRequest } from "fastify";

export interface CsrfCookieOptions extends Omit<SerializeOptions, "secure" | "sameSite"> {
  /** `"auto"` sets `Secure` on requests that came over HTTPS. */
  secure?: boolean | "auto";
  sameSite?: SerializeOptions["sameSite"] | "Strict" | "Lax" | "None";
}

export interface CsrfPluginOptions {
  /** The HMAC key. In a list, the first signs and all verify. */
  secret: string | readonly string[];
  /** `false` adds `fastify.validateCsrf` in place of the hook for all routes. Default `true`. */
  validateOnRequest?: boolean;
  /** Default `GET`, `HEAD` and `OPTIONS`. */
  ignoreMethods?: readonly string[];
  /** The name of the cookie that scripts can read. Default `csrfToken`. */
  tokenKey?: string;
  /** The name of the `HttpOnly` cookie. Default `csrfChecksum`. */
  checksumKey?: string;
  errorMessage?: string;
  /** Laid over `Path=/; SameSite=Strict` on both cookies. */
  cookie?: CsrfCookieOptions;
  /** Finds the token when no header has one. It runs after the body is parsed, so it can read a form field. */
  getToken?: (request: FastifyRequest) => unknown;
  /** Binds the pair to a user or login. Return nothing for a visitor who is not logged in. */
  getUserId?: (request: FastifyRequest) => string | number | null | undefined;
  /** Refuses writes that the browser marks as cross-origin. A list names other origins to trust. */
  checkOrigin?: boolean | readonly string[];
}

export interface Settings extends Pick<CsrfPluginOptions, "getToken" | "getUserId"> {
  secrets: readonly [string, ...string[]];
  validateOnRequest: boolean;
  ignoreMethods: ReadonlySet<string>;
  tokenKey: string;
  checksumKey: string;
  errorMessage: string;
  cookie: Omit<SerializeOptions, "secure"> & Pick<CsrfCookieOptions, "secure">;
  /** Absent when origins are not checked. */
  trustedOrigins: ReadonlySet<string> | undefined;
}

type Rule = [expected: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const isListOf = (value: unknown, accepts: (item: unknown) => boolean): value is unknown[] =>
  Array.isArray(value) && value.every(accepts);
const isOrigin = (value: unknown): boolean =>
  isText(value) && URL.canParse(value) && new URL(value).origin === value;
const isPlainObject = (value: unknown): boolean =>
  typeof value === "object" &&
  value !== null &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value));
const ofType = (type: string): Rule => [`a ${type}`, (value) => typeof value === type];

const SECRET: Rule = [
  "a non-empty string, or a list of one or more",
  (value) => isText(value) || (isListOf(value, isText) && value.length > 0),
];

const RULES: Record<keyof CsrfPluginOptions, Rule> = {
  secret: SECRET,
  validateOnRequest: ofType("boolean"),
  ignoreMethods: ["a list of method names", (value) => isListOf(value, isText)],
  tokenKey: ofType("string"),
  checksumKey: ofType("string"),
  errorMessage: ofType("string"),
  cookie: ["a plain object", isPlainObject],
  getToken: ofType("function"),
  getUserId: ofType("function"),
  checkOrigin: [
    "a boolean, or a list of origins such as https://app.example",
    (value) => typeof value === "boolean" || isListOf(value, isOrigin),
  ],
};

const COOKIE_RULES: Record<keyof CsrfCookieOptions, Rule> = {
  domain: ofType("string"),
  path: ofType("string"),
  maxAge: ["a whole number of seconds", Number.isInteger],
  expires: ["a Date", (value) => value instanceof Date],
  httpOnly: ofType("boolean"),
  secure: ['a boolean or "auto"', (value) => typeof value === "boolean" || value === "auto"],
  sameSite: ["a boolean or a string", (value) => typeof value === "boolean" || isText(value)],
  partitioned: ofType("boolean"),
  priority: ofType("string"),
  encode: ofType("function"),
};

/** Fastify hands these to every plugin along with the plugin's own. */
const REGISTER_OPTIONS = ["prefix", "logLevel", "logSerializers"];

export function refuseOption(name: string, problem: string): never {
  throw new AssertionError({ message: `fastify-xsurf: option "${name}" ${problem}.` });
}

const givenEntries = (options: object): [string, unknown][] =>
  Object.entries(options).filter(([, value]) => value !== undefined);

function checkEntries(entries: [string, unknown][], rules: Record<string, Rule>, prefix: string): void {
  for (const [name, value] of entries) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) refuseOption(prefix + name, `is unknown. Choose from ${Object.keys(rules).join(", ")}`);
    const [expected, accepts] = rule;
    if (!accepts(value)) refuseOption(prefix + name, `must be ${expected}`);
  }
}

function checkWritable(option: string, cookieName: string, attributes: object = {}): void {
  try {
    stringifySetCookie(cookieName, "value", attributes);
  } catch (error) {
    refuseOption(option, `cannot be written in a cookie (${(error as Error).message})`);
  }
}

function readCookieOptions(cookie: CsrfCookieOptions = {}): Settings["cookie"] {
  const entries = givenEntries(cookie);
  checkEntries(entries, COOKIE_RULES, "cookie.");
  for (const [name, value] of entries) checkWritable(`cookie.${name}`, "name", { [name]: value });
  return { path: "/", sameSite: "strict", ...Object.fromEntries(entries) };
}

export function readOptions(options: CsrfPluginOptions): Settings {
  if (options.secret === undefined) refuseOption("secret", `is required: ${SECRET[0]}`);
  const ownEntries = givenEntries(options).filter(([name]) => !REGISTER_OPTIONS.includes(name));
  checkEntries(ownEntries, RULES, "");

  const tokenKey = options.tokenKey || "csrfToken";
  const checksumKey = options.checksumKey || "csrfChecksum";
  checkWritable("tokenKey", tokenKey);
  checkWritable("checksumKey", checksumKey);
  if (tokenKey === checksumKey) refuseOption("checksumKey", 'must differ from "tokenKey"');

  const { checkOrigin, ignoreMethods = ["GET", "HEAD", "OPTIONS"] } = options;
  return {
    secrets: [options.secret].flat() as [string, ...string[]],
    validateOnRequest: options.validateOnRequest ?? true,
    ignoreMethods: new Set(ignoreMethods.map((method) => method.toUpperCase())),
    tokenKey,
    checksumKey,
    errorMessage: options.errorMessage || "Invalid CSRF token provided.",
    cookie: readCookieOptions(options.cookie),
    getToken: options.getToken,
    getUserId: options.getUserId,
    trustedOrigins: checkOrigin ? new Set(checkOrigin === true ? [] : checkOrigin) : undefined,
  };
}
