// The pictures that a README takes from its own tarball.
import { imageTypeOf } from "../../model/package/images.ts";
import { parseSpec } from "../../model/package/names.ts";
import { loadImage } from "../../services/package/images.ts";
import { loadVersion } from "../../services/package/record.ts";
import type { GetRoute } from "../http/page.tsx";
import { need, Problem } from "../http/reply/problem.ts";
import type { Site } from "../site.ts";

/** An SVG that is opened by itself is a document on this site's origin. It gets no script, and an origin of its own. */
const HEADERS = {
  "content-security-policy":
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:",
  "x-robots-tag": "noindex",
};

export function imageRoutes(get: GetRoute, { ctx }: Site): void {
  get("/image/*", {}, async ({ rest }) => {
    const [, spec, path = ""] = /^(@?[^@]+@[^/]+)\/(.+)$/s.exec(rest) ?? [];
    const type = imageTypeOf(path);
    if (!spec || !type)
      throw new Problem(404, "Write /image/<name>@<version>/<path of an image in its tarball>.");
    const version = need(await loadVersion(ctx, parseSpec(spec))).value;
    const body = Buffer.from(need(await loadImage(ctx, version, path)).value);
    return { type, body, headers: HEADERS, maxAgeSeconds: 3600 };
  });
}
