// The orders, filters and pages of a search.
import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { found, fresh, importRows, many, namesOf, open, type Row, startWithIndex } from "./indexing.ts";

const stepUp = (before, after) => (day) => (day >= "2026-05-20" ? after : before);

async function startWithRouters() {
  const router = (name, manifest) => aPackage(name).description("A router").manifest(manifest);
  const viewer = await startViewer({
    packages: [
      router("alder", { license: "MIT", keywords: ["http", "Web Server"] })
        .published("2021-01-01")
        .daily(stepUp(9000, 8000)),
      router("birch", { license: "(MIT OR Apache-2.0)", keywords: ["http"], types: "index.d.ts" })
        .file("index.d.ts", "")
        .published("2026-06-01")
        .daily(stepUp(100, 300)),
      router("cedar", { license: "ISC", keywords: ["https"] })
        .published("2026-06-15")
        .daily(1),
      router("dogwood", {}).published("2025-12-01"),
    ],
  });
  await open(viewer, "alder", "birch", "cedar", "dogwood");
  return viewer;
}

it("sorts by downloads, growth and date, with what is not known last", async () => {
  const viewer = await startWithRouters();
  expect(await found(viewer, "router", "&sort=downloads")).toEqual(["alder", "birch", "cedar", "dogwood"]);
  expect(await found(viewer, "router", "&sort=growth")).toEqual(["birch", "cedar", "alder", "dogwood"]);
  expect(await found(viewer, "router", "&sort=published")).toEqual(["cedar", "birch", "dogwood", "alder"]);
});

it("filters by keyword, licence, types and age, alone and together", async () => {
  const viewer = await startWithRouters();
  const cases = {
    "router&keyword=http": ["alder", "birch"],
    "router&keyword=http,web-server": ["alder"],
    "&keyword=https": ["cedar"],
    "keywords:http": ["alder", "birch"],
    "router&license=mit": ["alder", "birch"],
    "router license:apache": ["birch"],
    "router&license=%25": [],
    "router&types=true": ["birch"],
    "router&age=week": ["cedar"],
    "router&age=month": ["birch", "cedar"],
    "router&age=year": ["birch", "cedar", "dogwood"],
    "router&age=month&license=MIT": ["birch"],
    "alder&license=ISC": [],
  };
  for (const [query, names] of Object.entries(cases))
    expect(namesOf(await fresh(viewer, `/search?sort=downloads&q=${query}`)), query).toEqual(names);
});

it("names a sort or an age that it does not have", async () => {
  const viewer = await startViewer();
  expect(await viewer.api("/search?q=a&sort=stars")).toMatchObject({
    status: 400,
    detail: expect.stringContaining("sort"),
  });
  expect(await viewer.api("/search?q=a&age=decade")).toMatchObject({
    status: 400,
    detail: expect.stringContaining("age"),
  });
});

describe("among more matches than are ranked", () => {
  const ROWS = [
    ...many(
      1500,
      (index): Row => [
        `widget-${index}`,
        1000 + index,
        "A widget",
        { license: "MIT", published: "2020-01-01" },
      ],
    ),
    ["obscure", 1, "A widget", { license: "ISC", published: "2026-06-16", keywords: ["rare"] }] as Row,
  ];

  it("says that there are more, and still finds the least popular by a filter or a sort", async () => {
    const viewer = await startWithIndex(ROWS);
    expect(await fresh(viewer, "/search?q=widget")).toMatchObject({ more: true });
    for (const more of ["&license=ISC", "&age=week", "&keyword=rare", "&sort=published&size=1"])
      expect(await found(viewer, "widget", more), more).toEqual(["obscure"]);
  });
});

describe("paging", () => {
  // Many have the same downloads, so that only a tie-break keeps the order.
  const ROWS = many(430, (index): Row => [`widget-${index}`, index % 7 ? index % 3 : null, "A widget"]);
  const ALL = ROWS.map(([name]) => name).sort();

  it.each(["relevance", "downloads", "growth", "published"])(
    "gives each result once, by %s",
    async (sort) => {
      const viewer = await startWithIndex(ROWS);
      const pages = [];
      for (let page = 1; page <= 6; page++)
        pages.push(await fresh(viewer, `/search?q=widget&sort=${sort}&size=100&page=${page}`));
      expect(pages.flatMap(namesOf).sort()).toEqual(ALL);
      expect(pages.map(({ total, more }) => [total, more])).toEqual(Array(6).fill([430, false]));
    },
  );

  it("continues its list while the index changes and others search", async () => {
    const viewer = await startWithIndex(ROWS);
    const first = await fresh(viewer, "/search?q=widget&size=250");
    await importRows(
      viewer,
      many(40, (index): Row => [`widget-new-${index}`, 9000, "A widget"]),
    );
    const unnamed = await found(viewer, "widget", "&size=250&page=2");
    expect(await fresh(viewer, "/search?q=widget&size=250")).toMatchObject({ total: 470 });
    const named = await found(viewer, "widget", `&size=250&page=2&order=${first.order}`);
    expect([...namesOf(first), ...named].sort()).toEqual(ALL);
    expect(unnamed).toEqual(named);
  });

  it("leads through every result by the page's own links", async () => {
    const viewer = await startWithIndex(ROWS.slice(0, 60));
    const names = [];
    for (let path = "/search?q=widget"; path; ) {
      const { document } = await viewer.page(path);
      names.push(...[...document.querySelectorAll(".card-name a")].map((link) => link.textContent));
      path = document.querySelector("a[rel=next]")?.getAttribute("href");
    }
    expect(names.sort()).toEqual(
      ROWS.slice(0, 60)
        .map(([name]) => name)
        .sort(),
    );
  });
});
