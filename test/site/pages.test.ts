import { expect, it } from "vitest";
import { listLibraries } from "../../src/runtime/libraries.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const DEPENDENCIES = listLibraries().map(({ name }) => name);
const texts = (document, selector) =>
  [...document.querySelectorAll(selector)].map((each) => each.textContent);

it.each([
  ["/?search=left pad", "/search?q=left%20pad"],
  ["/search?q=pkg:fernwick@^1", "/pkg:fernwick@%5E1"],
  ["/search?q=@Kim", "/@kim"],
  ["/package/fernwick", "/pkg:fernwick"],
  ["/package/@loom/cli/v/1.2.0?activeTab=code", "/pkg:@loom/cli@1.2.0?tab=files"],
  ["/package/@loom/v", "/pkg:@loom/v"],
  ["/package/v/v/1.0.0", "/pkg:v@1.0.0"],
  ["/~kim", "/@kim"],
  ["/%7Ekim", "/@kim"],
  ["/org/loom", "/@loom"],
  ["/@loom/cli", "/pkg:@loom/cli"],
  ["/theme?to=dark&back=/about", "/about"],
  ["/theme?to=dark&back=//example.test", "/"],
  ["/theme?to=dark&back=/%5Cexample.test", "/"],
])("redirects %s to %s", async (from, to) => {
  expect((await (await startViewer()).fetch(from)).headers.get("location")).toBe(to);
});

it.each(["/", "/about", "/pkg:nothing", "/nowhere", "/%zz"])(
  "has the search box, its tips and a strict policy on %s",
  async (path) => {
    const viewer = await startViewer();
    const { document } = await viewer.page(path);
    expect(document.querySelector("form[action='/search'] [name=q]")).not.toBeNull();
    expect(texts(document, "#search-tips")).toEqual(["Try free text, pkg:[package-name] or @[username]"]);
    expect((await viewer.fetch(path)).headers.get("content-security-policy")).toMatch(
      /default-src 'none'; script-src 'self'; style-src 'self';/,
    );
  },
);

it("shows a few of its own dependencies on the home page of an empty store, and asks for nothing else", async () => {
  const viewer = await startViewer({
    packages: [aPackage("fastify").version("99.0.0").description("From the registry")],
  });
  const shown = texts((await viewer.page("/")).document, "#credits .card-name a");
  expect(shown).toEqual(["commander", "fastify", "preact", "semver"]);
  await viewer.settle();
  expect((await viewer.page("/")).text).toContain("99.0.0 From the registry");
  expect(viewer.up.registry.requests.map(({ path }) => path.slice(1)).sort()).toEqual(shown);
});

it("credits every direct dependency, and has no owner or sponsor unless they are set", async () => {
  const { document, text } = await (await startViewer()).page("/about");
  expect(texts(document, "main h2")).toEqual(["Switched off", "Open Software & Tools"]);
  expect(texts(document, "tbody th")).toEqual(DEPENDENCIES);
  expect(text).toContain("The semantic version parser");
});

it("shows the owner's text and the sponsor as text", async () => {
  const env = {
    PKGSTATS_ABOUT_TEXT: "Run by <b>us</b>.",
    PKGSTATS_SPONSOR_TEXT: "Moss & Co",
    PKGSTATS_SPONSOR_URL: "https://moss.example.test/",
  };
  const { document, text } = await (await startViewer({ env })).page("/about");
  expect(text).toContain("Run by <b>us</b>.");
  expect(texts(document, "a[href='https://moss.example.test/']")).toEqual(["Moss & Co"]);
});

it("suggests a near name on a 404, and offers another try on a 503", async () => {
  const viewer = await startViewer({ packages: [aPackage("fernwick")] });
  await viewer.api("/packages/fernwick");
  const typo = await viewer.page("/pkg:fernwikc");
  expect([typo.status, texts(typo.document, "main li a")]).toEqual([404, ["fernwick"]]);
  viewer.up.registry.fail(502);
  const down = await viewer.page("/pkg:mosskit");
  expect([down.status, texts(down.document, "main a[href='/pkg:mosskit']")]).toEqual([503, ["Try again"]]);
  expect(down.text).not.toMatch(/not found/i);
});
