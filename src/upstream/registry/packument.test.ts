import fc from "fast-check";
import { expect, it } from "vitest";
import { unpackJson } from "../../runtime/packed-json.ts";
import { readPackument } from "./packument.ts";

const MANIFEST_KEYS =
  `description deprecated license licenses keywords author contributors maintainers repository
  homepage bugs funding engines main module type types exports scripts dependencies optionalDependencies
  peerDependencies peerDependenciesMeta bundleDependencies os cpu gitHead dist`.split(/\s+/);
const INNER_KEYS =
  `url type name directory . import install optional tarball integrity unpackedSize attestations
  provenance time toString __proto__ \x1b[2J`.split(/\s+/);
const TEXTS = [
  "",
  "a/b",
  "https://u:p@example.test/%",
  "javascript:a",
  "a.mjs",
  "\x1b[2J\n",
  "\ud83c",
  "2021-05-04",
];
const VERSIONS = ["1.0.0", "2.0.0-rc.1", "0.3.0beta", "2.0.0", "next", "__proto__", "created", "", "1\n"];

const fields = (keys, value, maxKeys = 3) => fc.dictionary(fc.constantFrom(...keys), value, { maxKeys });
const { anything } = fc.letrec((tie) => ({
  anything: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...TEXTS, null, true, false, 0, -1, 1e30),
    fc.array(tie("anything"), { maxLength: 3 }),
    fields(INNER_KEYS, tie("anything")),
  ),
}));
const mostly = (usual) => fc.oneof({ arbitrary: usual, weight: 6 }, anything);
const anyPackument = fc.record({
  versions: mostly(fields(VERSIONS, mostly(fields(MANIFEST_KEYS, anything, 12)), 5)),
  "dist-tags": mostly(fields(["latest", "next", "\n"], mostly(fc.constantFrom(...VERSIONS)))),
  time: mostly(fields([...VERSIONS, "unpublished"], anything)),
  maintainers: anything,
  repository: anything,
});

const textsIn = (value) =>
  typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap((inner) => textsIn(inner));

function read(raw) {
  const packument = readPackument(JSON.parse(JSON.stringify(raw)), "fernwick");
  if (!packument) return null;
  const { record, releases, manifestChunks } = packument;
  return {
    record,
    releases: unpackJson(releases),
    manifests: manifestChunks.flatMap((chunk) => unpackJson(chunk)),
  };
}

it("reads any JSON into plain lines, safe links and versions that agree with each other", () => {
  let live = 0;
  fc.assert(
    fc.property(anyPackument, (raw) => {
      const packument = read(raw);
      if (packument?.record?.state !== "live") return;
      live++;
      const { record, releases, manifests } = packument;
      const versions = releases.map(({ version }) => version);
      expect(record.versionCount).toBe(versions.length);
      expect(record.tags[0]).toEqual(["latest", record.latest.version]);
      expect(versions).toEqual(expect.arrayContaining(record.tags.map(([, version]) => version)));
      expect(manifests.map(({ version }) => version)).toEqual(versions.length > 1 ? versions : []);
      expect(textsIn(packument).filter((text) => /[\p{Cc}\p{Cs}]|\[object/u.test(text))).toEqual([]);
      for (const { homepage, bugs, funding, repository } of [record.latest, ...manifests]) {
        for (const url of textsIn([homepage, bugs, funding, repository?.root]))
          expect(url).toMatch(/^https?:\/\/[^@/]+(\/|$)/);
      }
    }),
    { numRuns: 600 },
  );
  expect(live).toBeGreaterThan(200);
});

it.each([null, [], "Not found", { error: "Not found" }, { versions: { "1.0.0": "latest" } }])(
  "takes %j for no packument",
  (raw) => {
    expect(read(raw)).toBeNull();
  },
);

it("tells an unpublished package from one that lists no version, and from one published again", () => {
  const time = { unpublished: { time: "2021-05-04T12:00:00.000Z" } };
  expect(read({ time }).record).toMatchObject({ state: "unpublished", unpublished: time.unpublished.time });
  expect(read({ versions: {} }).record).toBeNull();
  expect(read({ time, versions: { "1.0.0": {} } }).record.state).toBe("live");
});

it("lends the top-level fields to the latest version alone", () => {
  const { manifests } = read({ license: "MIT", versions: { "1.0.0": {}, "2.0.0": {} } });
  expect(manifests.map(({ licenses }) => licenses)).toEqual([["MIT"], []]);
});

it("goes on saying that provenance was dropped until it returns", () => {
  const attested = { dist: { attestations: { provenance: {} } } };
  const { manifests } = read({
    versions: { "1.0.0": attested, "1.1.0": {}, "1.2.0": {}, "1.3.0": attested },
  });
  expect(manifests.map((each) => each.provenanceLostSince)).toEqual([null, "1.0.0", "1.0.0", null]);
});

it("lists who published each release, and leaves unknown what a registry of install fields cannot say", () => {
  const _npmUser = { name: "GitHub Actions", trustedPublisher: { id: "github" } };
  const { releases } = read({
    versions: { "2.0.0": { _npmUser, license: "MIT" }, "1.0.0": { bin: "a.js" } },
  });
  expect(releases[0]).toMatchObject({
    publisher: "GitHub Actions",
    trustedPublisher: "github",
    licenses: ["MIT"],
  });
  expect(releases[1]).toMatchObject({ publisher: null, trustedPublisher: null, engines: [] });
  expect(releases[1]).not.toHaveProperty("licenses");
});
