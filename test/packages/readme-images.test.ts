import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"><script>document.title = "ran"</script></svg>';

it("serves a README's pictures from its tarball, unable to run script, and no other file", async () => {
  const moss = aPackage("@acme/moss")
    .readme("![Logo](art/a%20logo.svg)")
    .file("art/a logo.svg", SVG)
    .file("page.html", "<p>Moss</p>");
  const viewer = await startViewer({ packages: [moss] });
  const src = "/image/@acme/moss@1.0.0/art/a%20logo.svg";
  expect((await viewer.api("/readme/@acme/moss")).html).toContain(`src="${viewer.url}${src}"`);
  expect(
    (await viewer.page("/pkg:@acme/moss")).document.querySelector(".readme img").getAttribute("src"),
  ).toBe(src);

  const image = await viewer.fetch(src);
  expect([await image.text(), Object.fromEntries(image.headers)]).toMatchObject([
    SVG,
    {
      "content-type": "image/svg+xml",
      "content-security-policy": expect.stringMatching(/^sandbox; default-src 'none'/),
      "x-content-type-options": "nosniff",
    },
  ]);
  for (const path of ["page.html", "absent.png"])
    expect((await viewer.fetch(`/image/@acme/moss@1.0.0/${path}`)).status).toBe(404);
  expect(viewer.up.registry.requestsTo(/\.tgz$/)).toHaveLength(1);
});
