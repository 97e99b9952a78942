import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { scriptBuild } from "../test/site.ts";
import UJS from "./index.ts";

it("is inert without a DOM", () => {
  expect(UJS.csrf).toEqual({ token: null, param: "_csrf_token", header: "x-csrf-token", method: "_method" });
  expect(() => [UJS.start(), UJS.stop()]).not.toThrow();
});

it("has a script build of at most 3 KB gzipped", () => {
  expect(gzipSync(scriptBuild()).length).toBeLessThanOrEqual(3000);
});
