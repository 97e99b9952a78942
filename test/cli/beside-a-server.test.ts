import { describe, expect, it } from "vitest";
import { aDatabase } from "../support/database.ts";
import { startTerminal } from "./terminal.ts";

async function startBoth() {
  const terminal = await startTerminal(await aDatabase());
  const { url } = await terminal.serve();
  const api = async (path: string, init?: RequestInit) => (await fetch(`${url}/api/v1${path}`, init)).json();
  const json = async (line: string) => JSON.parse((await terminal.pkgstats(`${line} --json`)).stdout);
  return { ...terminal, api, json };
}

describe("the terminal beside a running server", () => {
  it("prints with --json what the API returns", async () => {
    const { api, json, write } = await startBoth();
    const manifest = { name: "app", dependencies: { fernwick: "^1", reedling: "*" } };
    write("package.json", manifest);
    const post = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(manifest),
    };
    // Until a package is stored, each side has its own time of fetching.
    await json("@wren");
    await json("compare fernwick mossbank");
    const pairs: [string, string, RequestInit?][] = [
      ["pkg:fernwick@1", "/packages/fernwick@1"],
      ["@wren --sort name --size 1", "/accounts/wren?sort=name&size=1"],
      ["search router --sort downloads", "/search?q=router&sort=downloads"],
      [
        "compare fernwick mossbank+reedling --by month",
        "/compare?packages=fernwick,mossbank%2Breedling&by=month",
      ],
      ["project", "/project", post],
      ["watch add fernwick", "/watchlist/fernwick", { method: "PUT" }],
      ["watch remove fernwick", "/watchlist/fernwick", { method: "DELETE" }],
      ["watch list", "/watchlist"],
    ];
    for (const [line, path, init] of pairs) expect(await json(line), line).toEqual(await api(path, init));
  });

  it("shares its store both ways, while both write", async () => {
    const { api, json, pkgstats, fetchesOf } = await startBoth();
    const [shown] = await Promise.all([pkgstats("pkg:fernwick"), api("/packages/reedling")]);
    expect(shown).toMatchObject({ status: 0, stderr: "" });
    expect([(await api("/packages/fernwick")).version, (await json("pkg:reedling")).version]).toEqual([
      "2.0.0",
      "1.0.0",
    ]);
    expect(["fernwick", "reedling"].map(fetchesOf)).toEqual([1, 1]);
    await pkgstats("watch add @wren");
    expect((await api("/watchlist")).watches).toMatchObject([{ subject: "@wren" }]);
  });
});
