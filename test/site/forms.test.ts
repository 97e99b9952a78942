import { parseHTML } from "linkedom";
import { expect, it } from "vitest";
import { submit } from "../account/forms.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const start = () =>
  startViewer({ packages: [aPackage("fernwick").daily(300), aPackage("@acme/moss").daily(20)] });

/** The refused fields' values, and the message that the first is described by. */
function refusedIn(html) {
  const { document } = parseHTML(html);
  const fields = [...document.querySelectorAll("[aria-invalid]")];
  const message = document.getElementById(fields[0]?.getAttribute("aria-describedby"))?.textContent;
  return [fields.map((field) => field.getAttribute("value")), message];
}

it("answers a wrong input beside its field, and keeps the page", async () => {
  const viewer = await start();
  const reversed = "from=2026-05-01&to=2026-04-01";
  for (const [path, typed, message, kept] of [
    ["/compare?packages=fernwick&add=acme/moss", ["acme/moss"], "not a valid package name", "Export CSV"],
    [
      "/compare?packages=fernwick&add=a+b+c+d+e+f+g+h+i+j",
      ["a b c d e f g h i j"],
      "at most 10",
      "Export CSV",
    ],
    ["/compare?packages=acme/moss", ["acme/moss"], "not a valid package name", "Compare packages"],
    [`/compare?packages=fernwick&${reversed}`, ["2026-05-01", "2026-04-01"], "reversed", "Export CSV"],
    [`/pkg:fernwick?tab=downloads&${reversed}`, ["2026-05-01", "2026-04-01"], "reversed", "Export CSV"],
    ["/search?q=pkg:acme/moss", ["pkg:acme/moss"], "not a valid package name", "@acme/moss"],
  ]) {
    const { status, html, text } = await viewer.page(path);
    expect([status, ...refusedIn(html)], path).toEqual([400, typed, expect.stringContaining(message)]);
    expect(text, path).toContain(kept);
  }
  expect((await viewer.page("/search?q=pkg:fernwik")).document.querySelector("#q").value).toBe("pkg:fernwik");
});

it("reads a pasted command in Compare and on the watchlist, and keeps a mistyped name", async () => {
  const viewer = await start();
  expect((await viewer.page("/compare?packages=fernwick&add=npm+i+@acme/moss@1")).url).toBe(
    "/compare?packages=fernwick,@acme/moss",
  );
  const form = { page: "/watchlist", action: "/watchlist/add" };
  expect((await submit(viewer, form, { subject: "npm i fernwick@1" })).status).toBe(303);
  const html = await (await submit(viewer, form, { subject: "fernwik" })).text();
  expect(refusedIn(html)).toEqual([["fernwik"], expect.stringContaining("fernwik")]);
  expect(html).toContain("Unwatch fernwick");
  await viewer.settle();
});

it("pages the watchlist", async () => {
  const viewer = await start();
  for (let index = 10; index < 60; index++) await viewer.ctx.store.watchlist.add(`frond-${index}`, 0);
  const cardsOn = async (page) =>
    (await viewer.page(`/watchlist?page=${page}`)).document.querySelectorAll(".card").length;
  expect([await cardsOn(1), await cardsOn(2)]).toEqual([48, 2]);
});

it("keeps a chosen bucket size when the range changes", async () => {
  const { document } = await (await start()).page("/compare?packages=fernwick&by=month");
  const twoYears = [...document.querySelectorAll("[aria-label=Range] a")].find(
    (a) => a.textContent === "2 yr",
  );
  expect(twoYears.getAttribute("href")).toContain("by=month");
});

it("exports the lines that have counts, and says which has none", async () => {
  const viewer = await start();
  viewer.up.downloads.override(/moss/, () => ({ status: 500 }));
  const csv = await (await viewer.fetch("/compare?packages=fernwick,@acme/moss&format=csv")).text();
  expect(csv).toMatch(/^start,end,fernwick,.*,note\r\n[\d,-]+,2100,,false,0,.*@acme\/moss is not included/);
  const image = await viewer.fetch("/chart.svg?packages=fernwick,@acme/moss");
  expect([image.status, await image.text()]).toEqual([
    200,
    expect.stringContaining("@acme/moss is not drawn"),
  ]);
  expect(image.headers.get("cache-control")).not.toContain("max-age");
});
