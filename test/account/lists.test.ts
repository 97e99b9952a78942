import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { HOUR } from "../downloads/reading.ts";
import { hrefsOf, settledPage, statusOf, textsOf } from "../packages/read-page.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, namesOf, settledAccount } from "./dashboard.ts";

describe("an account's list", () => {
  it.each([
    ["its own list", true],
    ["a search whose pages overlap", false],
  ])("reaches each of 260 packages once, from %s", async (_, hasAccountLists) => {
    const names = Array.from({ length: 260 }, (_, index) => `fern-${index + 1}`);
    const viewer = await startViewer({
      packages: names.map((name) => aPackage(name).maintainer("ovarnak").daily({ "2026-06-15": 10 })),
    });
    const { registry } = viewer.up;
    registry.hasAccountLists = hasAccountLists;
    registry.override("/-/v1/search", ({ query }) => {
      const from = Number(query.get("from"));
      const objects = names.slice(from && from - 1, from + 250).map((name) => ({
        package: { name, version: "1.0.0", maintainers: [{ username: "ovarnak" }] },
      }));
      return { json: { objects, total: 260 } };
    });
    expect(await settledAccount(viewer)).toMatchObject({
      total: 260,
      pending: 0,
      complete: hasAccountLists,
      downloads: { week: 2600 },
    });
    expect(registry.requestsTo("/-/v1/search").map(({ query }) => query.get("from"))).toContain("250");

    const reached = [];
    for (let path = "/@ovarnak", number = 2; path; number++) {
      const page = await viewer.page(path);
      expect(page.text).toContain("260 packages");
      expect(page.text.includes("some may be missing")).toBe(!hasAccountLists);
      reached.push(...textsOf(page, "#packages .card-name a"));
      path = hrefsOf(page, "#packages a").find((href) => href.includes(`page=${number}`));
    }
    expect(reached.sort()).toEqual(names.toSorted());
  });

  it("ignores capitals in the account's name, and takes dots and underscores", async () => {
    const viewer = await startViewer({
      packages: [aSoundPackage("FernWick"), aPackage("mosskit").maintainer("o.var_nak")],
    });
    for (const [typed, account, name] of [
      ["OVarnak", "ovarnak", "FernWick"],
      ["o.var_nak", "o.var_nak", "mosskit"],
    ]) {
      expect(namesOf(await settledAccount(viewer, typed))).toEqual([name]);
      for (const path of [`/search?q=@${typed}`, `/@${typed}`]) {
        const page = await viewer.page(path);
        expect([page.url, textsOf(page, "#packages .card-name a")]).toEqual([`/@${account}`, [name]]);
      }
    }
  });

  it("tells a user from an organisation, and lists what search leaves out", async () => {
    const viewer = await startViewer({
      packages: [
        aSoundPackage("fernwick"),
        aSoundPackage("mosskit").hiddenFromSearch(),
        aSoundPackage("oldreed").deprecated(),
        aPackage("@quillmoor/core").daily(2),
        aPackage("quill-cli").org("quillmoor").daily(1),
      ],
    });
    const [user, org] = [await settledAccount(viewer), await settledAccount(viewer, "quillmoor")];
    expect([user.type, namesOf(user)]).toEqual(["user", ["fernwick", "mosskit", "oldreed"]]);
    expect([org.type, namesOf(org), org.downloads.week]).toEqual([
      "org",
      ["@quillmoor/core", "quill-cli"],
      21,
    ]);
    expect((await viewer.page("/@ovarnak")).text).toContain("User · 3 packages");
    expect((await viewer.page("/@quillmoor")).text).toContain("Organisation · 2 packages");
  });

  it("tells an empty account from an unknown one, and both from a registry that is down", async () => {
    const viewer = await startViewer();
    viewer.up.registry.users.add("newcomer");
    viewer.up.registry.fail(500, { match: /ovarnak/ });
    expect((await viewer.page("/@newcomer")).text).toContain("has no packages");
    for (const [name, status] of [
      ["newcomer", 200],
      ["nobodyhere", 404],
      ["ovarnak", 503],
      ["no%20name", 400],
    ]) {
      for (const path of [`/@${name}`, `/api/v1/accounts/${name}`])
        expect([path, await statusOf(viewer, path)]).toEqual([path, status]);
    }
  });

  it("follows packages as they come and go, and outlasts the registry", async () => {
    const viewer = await startViewer({ packages: ["fernwick", "mosskit"].map(aSoundPackage) });
    await settledAccount(viewer);
    viewer.up.remove("mosskit");
    viewer.up.add(aSoundPackage("newsprout"));
    viewer.clock.advance(HOUR);
    expect(namesOf(await settledAccount(viewer))).toEqual(["fernwick", "newsprout"]);
    viewer.up.registry.fail(500);
    viewer.clock.advance(HOUR);
    const page = await settledPage(viewer, "/@ovarnak");
    expect(textsOf(page, "#packages .card-name a")).toEqual(["fernwick", "newsprout"]);
    expect(page.text).toMatch(/This is the list that the registry gave .* ago/);
  });
});

describe("totals", () => {
  it("sum the packages' days into one chart, with growth that an outage does not move", async () => {
    const viewer = await startViewer({
      packages: [
        aSoundPackage("fernwick").daily((day) => (day >= "2026-05-20" ? 200 : 100)),
        aSoundPackage("@ovarnak/bark").daily(100),
      ],
    });
    viewer.up.downloads.outage("2026-06-02");
    const { downloads, growth, points } = await settledAccount(viewer);
    expect(downloads).toEqual({ week: 2100, month: 27 * 300 + 2 * 200, through: "2026-06-16" });
    expect(growth).toBeCloseTo(0.5);
    expect([points.length, points[0].downloads, points.at(-1).downloads]).toEqual([52, 1400, 2100]);
    const [totals] = textsOf(await viewer.page("/@ovarnak"), "#totals");
    expect(totals).toMatch(/2,100.*8,500.*\+50%/);
    expect(totals).not.toMatch(/Incomplete:|≥/);
  });

  it("are whole when a new package has not been counted yet", async () => {
    const viewer = await startViewer({
      packages: [aSoundPackage("fernwick").daily(100), aPackage("newsprout").maintainer("ovarnak")],
    });
    const account = await settledAccount(viewer);
    expect(namesOf(account).sort()).toEqual(["fernwick", "newsprout"]);
    expect(account).toMatchObject({ downloads: { week: 700 }, uncounted: 0, pending: 0 });
    expect((await viewer.api("/packages/newsprout")).downloads).toBeNull();
    for (const path of ["/@ovarnak", "/@ovarnak?view=table", "/pkg:newsprout"]) {
      const { status, text } = await settledPage(viewer, path);
      expect(status).toBe(200);
      expect(text).not.toMatch(/NaN|undefined|Infinity|Incomplete/);
    }
  });
});

describe("the table", () => {
  const packages = () => [
    aSoundPackage("alder").daily(5).published("2024-01-01").description('=1+1, "quoted"\tand more'),
    aSoundPackage("birch").daily(1000).published("2021-01-01"),
    aSoundPackage("cedar").daily(50).published("2022-01-01").advisory("*"),
    aSoundPackage("dogwood")
      .daily((day) => (day >= "2026-05-20" ? 20 : 10))
      .published("2020-01-01")
      .description("Grows in the shade"),
  ];

  it("sorts and filters alike on the page, in the API and in the export", async () => {
    const viewer = await startViewer({ packages: packages() });
    await settledAccount(viewer);
    for (const [query, names] of [
      ["", "cedar birch dogwood alder"],
      ["sort=downloads", "birch cedar dogwood alder"],
      ["sort=growth", "dogwood alder birch cedar"],
      ["sort=published", "alder cedar birch dogwood"],
      ["sort=name", "alder birch cedar dogwood"],
      ["filter=SHADE", "dogwood"],
      ["reason=advisory", "cedar"],
      ["filter=birch&reason=advisory", ""],
    ]) {
      const page = await viewer.page(`/@ovarnak?view=table&${query}`);
      const exported = await viewer.fetch(hrefsOf(page).find((href) => href.includes("format=csv")));
      for (const listed of [
        namesOf(await viewer.api(`/accounts/ovarnak?${query}`)),
        textsOf(page, "#packages tbody th a"),
        parse(await exported.text(), { columns: true }).map(({ name }) => name),
      ])
        expect([query, listed.join(" ")]).toEqual([query, names]);
    }
  });

  it("exports figures and reasons, and no formula", async () => {
    const viewer = await startViewer({ packages: packages() });
    await settledAccount(viewer);
    const response = await viewer.fetch("/@ovarnak?format=csv&sort=name");
    expect(response.headers.get("content-disposition")).toContain("ovarnak.csv");
    const [alder, , cedar, dogwood] = parse(await response.text(), { columns: true });
    expect(alder.description).toMatch(/^'=1\+1, "quoted"\sand more$/);
    expect(cedar).toMatchObject({
      weekly_downloads: "350",
      monthly_downloads: "1500",
      through: "2026-06-16",
      attention: "63.6",
      reasons: "A high-severity advisory affects the latest version: Made-up flaw in cedar",
      unchecked: "packaging",
    });
    expect(dogwood.growth).toBe("1");
  });
});
