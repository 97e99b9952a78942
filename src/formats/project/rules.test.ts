import { expect, it } from "vitest";
import { aFolder } from "../text/test-files.ts";
import { readRules } from "./rules.ts";

const read = (project: unknown) => readRules(aFolder({ "pkgstats.config.json": { port: 1, project } }));
const rule = { id: 7, reason: "Never run.", expires: "2027-01-31" };

it("reads ignored findings and allowed licences", async () => {
  expect(
    await read({ ignore: [{ ...rule, package: "@s/a@^1" }], allowedLicenses: ["MIT OR ISC", "0BSD"] }),
  ).toMatchObject({
    ignore: [{ id: "7", name: "@s/a", range: "^1", kind: null }],
    licenses: ["MIT", "ISC", "0BSD"],
  });
});

it.each([
  [{ ignore: [{ ...rule, reason: " " }] }, /Line 4: .* entry 1 needs a reason/],
  [{ ignore: [{ ...rule, expires: undefined }] }, /needs the day on which it expires/],
  [{ ignore: [{ ...rule, expires: "soon" }] }, /Line 8: "expires" is "soon"/],
  [{ ignore: [{ ...rule, id: undefined }] }, /needs an id, a package or a kind/],
  [{ ignore: [{ ...rule, pakage: "a" }] }, /"pakage" .* not a rule's key/],
  [{ allowedLicenses: ["Apache 2"] }, /"Apache 2". Write SPDX/],
  [{ licences: ["MIT"] }, /Use ignore, allowedLicenses/],
])("refuses %j", (project, message) => expect(read(project)).rejects.toThrow(message));
