import type { Static } from "typebox";
import * as Type from "typebox";
import { CAPABILITY_KINDS, CAPABILITY_WORDS } from "../../model/checks/capabilities.ts";
import { PACKAGING_LEVELS } from "../../model/checks/packaging.ts";
import { EVIDENCE, VERDICT_LEVELS } from "../../model/checks/verdict.ts";
import { causeOf, foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import { plural } from "../../model/text/format.ts";
import type { Context } from "../context.ts";
import { loadCapabilities, loadPackaging } from "../package/checks.ts";
import { loadProvenance } from "../package/provenance.ts";
import type { PackageVersion } from "../package/record.ts";
import { loadVerdict } from "../package/verdict.ts";
import { Count, orNull, Text } from "./schemas.ts";

export const VerdictAnswer = Type.Object({
  level: Type.Enum(VERDICT_LEVELS, {
    description: "That of the worst point. `note` is no all-clear: see `unchecked`.",
  }),
  text: Text,
  points: Type.Array(
    Type.Object({ kind: Text, level: Type.Enum(VERDICT_LEVELS), text: Text, evidence: Type.Enum(EVIDENCE) }),
  ),
  unchecked: Type.Array(Text),
});

export const ChecksAnswer = Type.Object({
  name: Text,
  version: Text,
  verdict: VerdictAnswer,
  packaging: Type.Array(
    Type.Object({
      tool: Type.Enum(["publint", "arethetypeswrong"]),
      code: Text,
      level: Type.Enum(PACKAGING_LEVELS),
      text: Text,
      affects: Text,
      fix: Text,
      breaks: orNull(
        Type.Enum(["loading", "types"]),
        "Set when the main entry cannot be loaded, or its types are wrong.",
      ),
      file: orNull(Text),
    }),
  ),
  capabilities: Type.Array(
    Type.Object({
      kind: Type.Enum(CAPABILITY_KINDS),
      file: Text,
      line: orNull(Count, "`null` for a binary file."),
      evidence: Text,
      auxiliary: Type.Boolean({
        description: "In a test or an example that the package's code does not lead to.",
      }),
    }),
  ),
  publisher: orNull(Text),
  trustedPublisher: orNull(Text),
  provenance: orNull(
    Type.Object({
      repository: orNull(Text),
      commit: orNull(Text),
      workflow: orNull(Text),
      ref: orNull(Text),
      verified: Type.Literal(false),
    }),
    "What the attestation says. Its signature is not verified.",
  ),
  unchecked: Type.Array(Text, {
    description: "What was left out, and why. An empty list elsewhere says nothing of these.",
  }),
});
export type ChecksAnswer = Static<typeof ChecksAnswer>;

const gapsIn = (part: string, lookup: Lookup<{ unchecked: string[] }>): string[] =>
  lookup.status === "found" ? lookup.value.unchecked : [`${part} could not be checked. ${causeOf(lookup)}`];

/** Fails only when neither analysis could be had. */
export async function answerChecks(ctx: Context, version: PackageVersion): Promise<Lookup<ChecksAnswer>> {
  const [packaging, scan, provenance] = await Promise.all([
    loadPackaging(ctx, version),
    loadCapabilities(ctx, version),
    loadProvenance(ctx, version),
  ]);
  const verdict = await loadVerdict(ctx, version);
  const { manifest, record } = version;
  const omitted = foundValue(scan)?.omitted ?? {};
  return mapLookup<unknown, ChecksAnswer>(scan.status === "found" ? scan : packaging, () => ({
    name: record.name,
    version: manifest.version,
    verdict,
    packaging: foundValue(packaging)?.findings ?? [],
    capabilities: foundValue(scan)?.capabilities ?? [],
    publisher: manifest.publisher ?? null,
    trustedPublisher: manifest.trustedPublisher ?? null,
    provenance: provenance.status === "found" ? { ...provenance.value, verified: false } : null,
    unchecked: [
      ...gapsIn("Packaging", packaging),
      ...gapsIn("Capabilities", scan),
      ...CAPABILITY_KINDS.flatMap((kind) =>
        omitted[kind]
          ? [`Not listed: ${plural(omitted[kind], "more place")} where it ${CAPABILITY_WORDS[kind]}.`]
          : [],
      ),
      ...(manifest.provenance && provenance.status !== "found"
        ? [`Provenance could not be read. ${causeOf(provenance)}`]
        : []),
    ],
  }));
}
