// Addresses of npm's website, so that swapping the host name in a link works; and the theme switch.
import * as Type from "typebox";
import { parseAccountName, parseSpec } from "../../model/package/names.ts";
import { links } from "../../model/text/links.ts";
import { localPath } from "../http/guards/access.ts";
import type { GetRoute } from "../http/page.tsx";
import { optionalText } from "../http/request/fields.ts";
import { THEMES } from "../http/request/theme.ts";

const TABS_THERE = new Map(
  Object.entries({
    versions: "versions",
    dependencies: "dependencies",
    dependents: "dependents",
    code: "files",
  }),
);
const YEAR_SECONDS = 365 * 86_400;

export function redirectRoutes(get: GetRoute): void {
  get("/package/*", { activeTab: optionalText("The tab.") }, ({ rest, query }) => {
    const { name, wanted } = parseSpec(
      rest.replace(/\/$/, "").replace(/^((?:@[^/]+\/)?[^/@]+)\/v\/(.+)$/, "$1@$2"),
    );
    return {
      redirect: links.package(name, wanted, { tab: TABS_THERE.get(query.activeTab ?? "") }),
      status: 301,
    };
  });
  for (const path of ["/~*", "/org/*"]) {
    get(path, {}, ({ rest }) => ({
      redirect: links.account(parseAccountName(rest.replace(/\/$/, ""))),
      status: 301,
    }));
  }
  get(
    "/theme",
    { to: Type.Enum(THEMES), back: optionalText("The page to return to.", 16_000) },
    ({ query, reply }) => {
      reply
        .header("set-cookie", `theme=${query.to}; Path=/; Max-Age=${YEAR_SECONDS}; SameSite=Lax`)
        .header("cache-control", "no-store");
      return { redirect: localPath(query.back, "/") };
    },
  );
}
