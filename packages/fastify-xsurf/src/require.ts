// What `require` gives: the plugin itself, carrying the named exports.
import {
  CsrfError,
  createChecksum,
  createToken,
  createTokenAsync,
  fastifyXsurf,
  verifyChecksum,
} from "./index.ts";

export default Object.assign(fastifyXsurf, {
  default: fastifyXsurf,
  fastifyXsurf,
  CsrfError,
  createChecksum,
  createToken,
  createTokenAsync,
  verifyChecksum,
});
