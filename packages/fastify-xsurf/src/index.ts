export { CsrfError } from "./guard.ts";
export type { CsrfCookieOptions, CsrfPluginOptions } from "./options.ts";
export { fastifyXsurf, fastifyXsurf as default } from "./plugin.ts";
export { createChecksum, createToken, createTokenAsync, verifyChecksum } from "./token.ts";
