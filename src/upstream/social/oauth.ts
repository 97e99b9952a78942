// OAuth 1.0a's Authorization header (RFC 5849), for a POST whose address has no query and whose body is not a form.
import { createHmac, randomBytes } from "node:crypto";

export interface OAuthKeys {
  consumerKey: string;
  consumerSecret: string;
  token: string;
  tokenSecret: string;
}

const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

export function oauthHeader(url: string, keys: OAuthKeys): string {
  // In order of name, as the signature needs them.
  const fields = Object.entries({
    oauth_consumer_key: keys.consumerKey,
    oauth_nonce: randomBytes(16).toString("hex"),
    oauth_signature_method: "HMAC-SHA1",
    oauth_timestamp: String(Math.floor(Date.now() / 1000)),
    oauth_token: keys.token,
    oauth_version: "1.0",
  });
  const parameters = fields.map(([name, value]) => `${name}=${encode(value)}`).join("&");
  const signature = createHmac("sha1", `${encode(keys.consumerSecret)}&${encode(keys.tokenSecret)}`)
    .update(["POST", url, parameters].map(encode).join("&"))
    .digest("base64");
  fields.push(["oauth_signature", signature]);
  return `OAuth ${fields.map(([name, value]) => `${name}="${encode(value)}"`).join(", ")}`;
}
