// The forms in which a registry describes a package.
import {
  createdAt,
  type Fields,
  modifiedAt,
  type PackageFixture,
  type Release,
} from "../builders/fixture.ts";
import { readmeOf, tarballName, tarballOf } from "../builders/tarball.ts";

const README_LIMIT = 65_536;
const HOISTED = ["description", "keywords", "license", "author", "homepage", "repository", "bugs"];
const INSTALL_FIELDS = [
  "name",
  "version",
  "dependencies",
  "optionalDependencies",
  "devDependencies",
  "peerDependencies",
  "peerDependenciesMeta",
  "bundleDependencies",
  "bin",
  "engines",
  "os",
  "cpu",
  "libc",
  "_hasShrinkwrap",
  "funding",
  "deprecated",
  "dist",
];

const PROVENANCE_TYPE = "https://slsa.dev/provenance/v1";

export const emailOf = (account: string): string => `${account}@example.test`;

const person = (name: string): Fields => ({ name, email: emailOf(name) });

const pick = (fields: Fields | undefined, keys: string[]): Fields =>
  Object.fromEntries(keys.map((key) => [key, fields?.[key]]));

const mapVersions = (versions: Fields | undefined, map: (manifest: Fields) => Fields): Fields | undefined =>
  versions && Object.fromEntries(Object.entries(versions).map(([key, manifest]) => [key, map(manifest)]));

function publisherOf({ publisher, provenance }: Release, maintainers: string[]): Fields | undefined {
  if (publisher && "name" in publisher) return person(publisher.name);
  if (!publisher && !provenance) return maintainers.map(person)[0];
  const id = publisher?.trusted ?? "github";
  const name = id === "github" ? "GitHub Actions" : "GitLab CI/CD";
  return { name, email: emailOf("ci"), trustedPublisher: { id, oidcConfigId: "oidc:made-up" } };
}

/** The reply at `dist.attestations.url`. Its signatures are left out. */
export function attestationsOf({ repo }: PackageFixture, { version, provenance }: Release): Fields {
  const { commit, ...workflow } = {
    repository: `https://github.com/${repo?.slug ?? "quillmoor/made-up"}`,
    path: ".github/workflows/release.yml",
    ref: `refs/tags/v${version}`,
    commit: "0123456789abcdef0123456789abcdef01234567",
    ...(typeof provenance === "object" && provenance),
  };
  const source = { uri: `git+${workflow.repository}@${workflow.ref}`, digest: { gitCommit: commit } };
  const buildDefinition = { externalParameters: { workflow }, resolvedDependencies: [source] };
  const statement = { predicateType: PROVENANCE_TYPE, predicate: { buildDefinition } };
  const payload = Buffer.from(JSON.stringify(statement)).toString("base64");
  return { attestations: [{ predicateType: PROVENANCE_TYPE, bundle: { dsseEnvelope: { payload } } }] };
}

function manifestOf({ name, maintainers }: PackageFixture, release: Release, registry: string): Fields {
  const { version, provenance, manifest } = release;
  const attestations = {
    url: `${registry}/-/npm/v1/attestations/${name.replace("/", "%2f")}@${version}`,
    provenance: { predicateType: PROVENANCE_TYPE },
  };
  return {
    _id: `${name}@${version}`,
    _npmUser: publisherOf(release, maintainers),
    maintainers: maintainers.map(person),
    ...manifest,
    dist: {
      ...tarballOf(release).dist,
      tarball: `${registry}/${name}/-/${tarballName(name, version)}`,
      ...(provenance && { attestations }),
      ...manifest.dist,
    },
  };
}

function unedited(fixture: PackageFixture, registry: string): Fields {
  const { name, releases, unpublished } = fixture;
  const identity = { _id: name, _rev: `${releases.length}-0`, name };
  const time = {
    created: createdAt(fixture),
    modified: modifiedAt(fixture),
    ...Object.fromEntries(releases.map(({ version, published }) => [version, published])),
  };
  if (unpublished) {
    const versions = releases.map(({ version }) => version);
    return { ...identity, time: { ...time, unpublished: { time: unpublished, versions } } };
  }
  // That of the last publish, which need not be `latest`.
  const readme = readmeOf(releases[releases.length - 1]);
  return {
    ...identity,
    "dist-tags": fixture.tags,
    versions: Object.fromEntries(releases.map((each) => [each.version, manifestOf(fixture, each, registry)])),
    time,
    maintainers: fixture.maintainers.map(person),
    ...pick(fixture.latest.manifest, HOISTED),
    readme: readme?.text.slice(0, README_LIMIT) ?? "ERROR: No README data found!",
    readmeFilename: readme?.filename ?? "",
  };
}

export function fullPackument(fixture: PackageFixture, registry: string): Fields {
  const packument = unedited(fixture, registry);
  return fixture.editPackument?.(packument) ?? packument;
}

export function abbreviate(full: Fields): Fields {
  const versions = mapVersions(full.versions, (manifest) => {
    const { preinstall, install, postinstall } = manifest?.scripts ?? {};
    const hasInstallScript = preinstall || install || postinstall ? true : undefined;
    return { ...pick(manifest, INSTALL_FIELDS), hasInstallScript };
  });
  return { name: full.name, modified: full.time?.modified, "dist-tags": full["dist-tags"], versions };
}

/** As GitLab serves it, whatever is asked for: install fields only, no dates, and a bare `dist`. */
export function installFieldsOnly(full: Fields): Fields {
  const versions = mapVersions(full.versions, (manifest) => ({
    ...pick(manifest, INSTALL_FIELDS),
    dist: pick(manifest.dist, ["shasum", "tarball"]),
  }));
  return { name: full.name, versions, "dist-tags": full["dist-tags"] };
}

/** As some caching mirrors serve it: few fields, and versions in no useful order. */
export function thin(full: Fields): Fields {
  const { created: _created, modified: _modified, ...time } = full.time ?? {};
  const unordered = full.versions && Object.fromEntries(Object.entries(full.versions).reverse());
  const versions = mapVersions(unordered, ({ maintainers: _maintainers, _npmUser, dist, ...manifest }) => ({
    ...manifest,
    dist: pick(dist, ["integrity", "shasum", "tarball"]),
  }));
  return { ...pick(full, ["_id", "name", "dist-tags"]), versions, time };
}
