import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startTerminal } from "../cli/terminal.ts";
import { hrefsOf, settledPage, textsOf } from "../packages/read-page.ts";
import { startViewer } from "../support/viewer.ts";

const DECLARATIONS = `export interface Options {
  /** How long to wait. */
  ttl?: number;
}
/**
 * Opens a jar. See {@link Options}. <script>alert(1)</script>
 * @example
 * open("<b>");
 */
export declare function open(name: "<i>", options?: Options): Promise<Buffer>;
/** @deprecated Use open. */
export declare const legacy: number;
`;

const jar = () => aPackage("jar").manifest({ types: "index.d.ts" }).file("index.d.ts", DECLARATIONS);

describe("the API tab", () => {
  it("leads from the list to a symbol, its types and its source, but starts no work for a crawler", async () => {
    const viewer = await startViewer({ packages: [jar()] });
    const asCrawler = async (path) =>
      (await viewer.fetch(path, { headers: { "user-agent": "Googlebot/2.1" } })).text();

    expect(await asCrawler("/api/v1/exports/jar")).toContain("Nobody has asked for this yet.");
    await expect
      .poll(() => asCrawler("/pkg:jar?tab=api"), { timeout: 30_000 })
      .toContain("Nobody has asked for this yet.");

    const list = await settledPage(viewer, "/pkg:jar?tab=api");
    expect(textsOf(list, "#api .answer")).toEqual(["3 exports. From the declarations that it ships."]);
    expect(textsOf(list, ".exports a")).toEqual(["open", "legacy", "Options"]);
    expect(textsOf(list, ".exports .tag")).toEqual(["deprecated"]);
    expect(await asCrawler("/pkg:jar?tab=api&page=1")).toContain("Opens a jar.");

    const open = await settledPage(viewer, hrefsOf(list, ".exports a")[0]);
    expect(textsOf(open, ".signature")).toEqual([
      'function open(name: "<i>", options?: Options): Promise<Buffer>',
    ]);
    expect(textsOf(open, "#api .readme pre")).toEqual(['open("<b>");']);
    expect(open.document.querySelectorAll("#api :is(script, b, i)")).toHaveLength(0);
    expect(hrefsOf(open, "#api :is(small, .signature, .readme) a")).toEqual([
      "/pkg:jar?tab=files&file=index.d.ts#L10",
      "/pkg:jar?tab=api&symbol=Options",
      "/pkg:jar?tab=api&symbol=Options",
    ]);
    expect((await viewer.page("/pkg:jar?tab=api&symbol=Options.ttl")).text).toContain("How long to wait.");
    expect(textsOf(await viewer.page("/pkg:jar?tab=api&filter=TTL"), ".exports a")).toEqual(["Options.ttl"]);
    expect(await viewer.page("/pkg:jar?tab=api&symbol=ope")).toMatchObject({
      status: 404,
      text: expect.stringContaining("It has open."),
    });
  });

  it("answers in JSON from the @types version that fits, or with inferred names", async () => {
    const types = aPackage("@types/plain")
      .version("1.2.7")
      .file("index.d.ts", "/** Old. */ export function old(): void;")
      .version("2.0.0")
      .file("index.d.ts", "export function recent(): void;");
    const untyped = (name) => aPackage(name).version("1.3.0").file("index.js", "exports.a = 1;");
    const viewer = await startViewer({ packages: [untyped("plain"), untyped("bare"), types] });
    expect(await viewer.api("/exports/plain")).toMatchObject({
      source: "definitely-typed",
      entries: [
        {
          entry: ".",
          exports: [
            {
              name: "old",
              kind: "function",
              signature: "function old(): void",
              doc: "Old.",
              deprecated: false,
            },
          ],
        },
      ],
    });
    expect(await viewer.api("/exports/bare")).toMatchObject({
      source: "inferred",
      entries: [{ exports: [{ name: "a" }] }],
    });
    expect((await viewer.fetch("/api/v1/exports/bare?entry=nosuch")).status).toBe(404);
  });

  it("pages thousands of exports", async () => {
    const many = Array.from({ length: 3000 }, (_, index) => `export const icon${index}: 1;`).join("\n");
    const viewer = await startViewer({ packages: [aPackage("icons").file("index.d.ts", many)] });
    const page = await settledPage(viewer, "/pkg:icons?tab=api&page=2");
    expect([textsOf(page, ".exports li").length, page.text]).toEqual([
      200,
      expect.stringContaining("Page 2 of 15"),
    ]);
  });
});

describe("pkgstats api", () => {
  it("lists the exports and shows one, in the built program", async () => {
    const { pkgstats, up } = await startTerminal();
    up.add([jar()]);
    expect((await pkgstats("api jar")).stdout).toMatch(
      /^ {2}deprecated {2}const legacy: number\n {2}function open\(.*\n +Opens a jar\.$/m,
    );
    expect((await pkgstats("api jar Options")).stdout).toMatch(
      /^Members\n {2}ttl\?: number\n +How long to wait\.$/m,
    );
    expect(await pkgstats("api jar nosuch")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("does not export"),
    });
  });
});
