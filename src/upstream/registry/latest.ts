// Fetches the manifest of a package's latest version: a few kilobytes, where its packument can be tens of megabytes.
import { readManifest } from "../../formats/manifest/manifest.ts";
import { fieldsOf, textOf } from "../../model/loose.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { Manifest } from "../../model/package/package.ts";
import { type Registries, registryOf } from "../../model/package/registries.ts";
import type { Urgency } from "../../runtime/flights.ts";
import type { Service } from "../service.ts";

/** `null` when the registry has no such package, or no such route. */
export type FetchLatest = (name: PackageName, urgency: Urgency) => Promise<Manifest | null>;

const ABSENT = [404, 405, 501];

export const createLatest =
  (registries: Registries, serviceOf: (registry: string) => Service): FetchLatest =>
  async (name, urgency) => {
    const registry = registryOf(registries, name);
    const request = { url: `${registry}${name.replace("/", "%2f")}/latest`, registry, about: [name] };
    const raw = fieldsOf(await serviceOf(registry).json(request, urgency, ABSENT));
    const version = textOf(raw.version, 256);
    return version ? readManifest(raw, version, null) : null;
  };
