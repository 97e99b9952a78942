import { readFileSync } from "node:fs";
import semver from "semver";
import { expect, it } from "vitest";
import { readAccountList } from "../../src/upstream/registry/accounts.ts";
import { describeWithShared } from "../support/machine.ts";
import { sharedPath } from "../support/shared-path.ts";
import { startViewer } from "../support/viewer.ts";
import { statusOf } from "./read-page.ts";

const recorded = (name) => readFileSync(sharedPath(`data/recorded/${name}.json`), "utf8");

const PACKUMENTS = {
  "lodash.merge": {
    name: "lodash.merge",
    version: "4.6.2",
    published: "2019-07-10T00:19:41.667Z",
    created: "2013-09-23T06:35:41.711Z",
    description: "The Lodash method _.merge exported as a module.",
    repository: "https://github.com/lodash/lodash",
    homepage: "https://lodash.com/",
    maintainers: ["person-71", "person-72"],
    format: "commonjs",
    provenance: false,
    unpackedSize: 54_132,
  },
  "nuxt-kit": {
    name: "@nuxt/kit",
    version: "4.3.0",
    published: "2026-01-22T23:01:53.501Z",
    format: "esm",
    types: "bundled",
    provenance: true,
    repository: "https://github.com/nuxt/nuxt/tree/HEAD/packages/kit",
    engines: { node: ">=18.12.0" },
    maintainers: ["person-9"],
  },
  "types-node": {
    name: "@types/node",
    version: "25.2.0",
    format: null,
    types: "bundled",
    unpackedSize: 2_373_928,
    dependencies: [{ name: "undici-types", spec: "~7.16.0", package: "undici-types" }],
  },
  vite: {
    name: "vite",
    version: "7.3.1",
    published: "2026-01-07T06:07:43.726Z",
    format: "esm",
    provenance: true,
    funding: ["https://github.com/vitejs/vite?sponsor=1"],
    tags: { latest: "7.3.1", beta: "8.0.0-beta.12" },
  },
  vue: {
    name: "vue",
    version: "3.5.27",
    format: "dual",
    author: "person-1",
    keywords: ["vue"],
    repository: "https://github.com/vuejs/core",
  },
};

describeWithShared("replies recorded from the public registry", () => {
  it("give the right facts, and every tab and version", async () => {
    const viewer = await startViewer();
    const { registry } = viewer.up;
    const bodyOf = (file) => recorded(`packument-${file}`).replaceAll("{registry}", registry.url);
    // All are served from the start, since some are dependencies of others.
    for (const [file, { name }] of Object.entries(PACKUMENTS))
      registry.override(`/${name}`, { body: bodyOf(file) });
    for (const [file, expected] of Object.entries(PACKUMENTS)) {
      const { name } = expected;
      const body = bodyOf(file);
      expect(await viewer.api(`/packages/${name}`)).toMatchObject({ ...expected, licenses: ["MIT"] });
      const { versions } = await viewer.api(`/versions/${name}`);
      expect(versions.map(({ version }) => version)).toEqual(
        semver.rsort(Object.keys(JSON.parse(body).versions)),
      );
      for (const tab of ["readme", "versions", "dependencies"])
        expect(await statusOf(viewer, `/pkg:${name}?tab=${tab}`)).toBe(200);
    }
    const picks = {
      "@nuxt/kit@3x": "3.21.0",
      "@types/node@ts2.8": "13.13.4",
      "vue@v2-latest": "2.7.16",
      "vite@5": "5.4.21",
    };
    for (const [spec, version] of Object.entries(picks))
      expect((await viewer.api(`/packages/${spec}`)).version).toBe(version);
  });

  it("give an organisation's names", () => {
    const names = readAccountList(JSON.parse(recorded("org-nuxt")));
    expect(names).toHaveLength(150);
    expect(names[0]).toBe("@nuxt/app-edge");
  });
});
