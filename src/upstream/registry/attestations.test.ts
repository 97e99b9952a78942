import { expect, it } from "vitest";
import { provenanceLinks } from "../../model/checks/provenance.ts";
import { readProvenance } from "./attestations.ts";

const commit = "a".repeat(40);
const reply = (version: string, predicate: unknown) => ({
  attestations: [
    { predicateType: "https://example.test/publish/v0.1", bundle: {} },
    {
      predicateType: `https://slsa.dev/provenance/${version}`,
      bundle: { dsseEnvelope: { payload: Buffer.from(JSON.stringify({ predicate })).toString("base64") } },
    },
  ],
});

it("reads SLSA 0.2", () => {
  const configSource = {
    uri: "git+https://github.com/a/b@refs/heads/main",
    digest: { sha1: commit },
    entryPoint: ".github/workflows/x.yml",
  };
  const provenance = readProvenance(reply("v0.2", { invocation: { configSource } }));
  expect(provenance).toMatchObject({ repository: "https://github.com/a/b", ref: "refs/heads/main", commit });
  expect(provenanceLinks(provenance).workflow).toBe(
    `https://github.com/a/b/blob/${commit}/.github/workflows/x.yml`,
  );
});

it("keeps no address or commit that could not be linked safely", () => {
  const buildDefinition = {
    externalParameters: { workflow: { repository: "javascript:alert(1)", path: "x.yml" } },
    resolvedDependencies: [{ digest: { gitCommit: "../.." } }],
  };
  expect(readProvenance(reply("v1", { buildDefinition }))).toEqual({
    repository: null,
    commit: null,
    workflow: "x.yml",
    ref: null,
  });
});

it.each([
  undefined,
  "text",
  { attestations: [{ predicateType: "https://slsa.dev/provenance/v1" }] },
  reply("v1", {}),
])("finds nothing in %j", (raw) => expect(readProvenance(raw)).toBeNull());
