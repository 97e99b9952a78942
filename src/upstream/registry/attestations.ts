// The build that a version's SLSA provenance names.
import type { Provenance } from "../../model/checks/provenance.ts";
import { type Fields, fieldsOf, listOf, textOf, webAddressOf } from "../../model/loose.ts";
import type { PackageName } from "../../model/package/names.ts";
import { type Registries, registryOf } from "../../model/package/registries.ts";
import type { Urgency } from "../../runtime/flights.ts";
import type { Service } from "../service.ts";

const NOT_SERVED = [400, 404, 405, 501];

/** `null` when the registry serves none that can be read. */
export type FetchProvenance = (
  name: PackageName,
  version: string,
  urgency: Urgency,
) => Promise<Provenance | null>;

function predicateOf(attestation: Fields): Fields | null {
  const { payload } = fieldsOf(fieldsOf(attestation.bundle).dsseEnvelope);
  try {
    return fieldsOf(JSON.parse(Buffer.from(String(payload), "base64").toString()).predicate);
  } catch {
    return null;
  }
}

/** SLSA 1 has a build definition. SLSA 0.2, which GitLab and older releases use, has a config source. */
export function readProvenance(raw: unknown): Provenance | null {
  const attestation = listOf(fieldsOf(raw).attestations)
    .map(fieldsOf)
    .find(({ predicateType }) => textOf(predicateType)?.startsWith("https://slsa.dev/provenance/"));
  const predicate = attestation && predicateOf(attestation);
  if (!predicate) return null;
  const build = fieldsOf(predicate.buildDefinition);
  const workflow = fieldsOf(fieldsOf(build.externalParameters).workflow);
  const source = fieldsOf(
    listOf(build.resolvedDependencies)[0] ?? fieldsOf(predicate.invocation).configSource,
  );
  const [, address, ref] = /^(?:git\+)?(.*?)(?:@(refs\/.*))?$/.exec(textOf(source.uri, 1000) ?? "") ?? [];
  const { gitCommit, sha1 } = fieldsOf(source.digest);
  const file = textOf(workflow.path ?? source.entryPoint);
  const provenance = {
    repository: webAddressOf(workflow.repository ?? address),
    commit: /^[\da-f]{7,64}$/.exec(textOf(gitCommit ?? sha1) ?? "")?.[0] ?? null,
    // GitLab's entry point is the name of a job.
    workflow: file && /\.ya?ml$/.test(file) ? file : null,
    ref: textOf(workflow.ref ?? ref),
  };
  return Object.values(provenance).some(Boolean) ? provenance : null;
}

/** The package's own registry is asked, whichever address its manifest gives. */
export const createAttestations =
  (registries: Registries, serviceOf: (registry: string) => Service): FetchProvenance =>
  async (name, version, urgency) => {
    const registry = registryOf(registries, name);
    const url = `${registry}-/npm/v1/attestations/${name.replace("/", "%2f")}@${encodeURIComponent(version)}`;
    return readProvenance(
      await serviceOf(registry).json({ url, registry, about: [name] }, urgency, NOT_SERVED),
    );
  };
