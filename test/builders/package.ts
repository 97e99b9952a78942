// Describes a made-up package: aPackage("fernwick").version("1.0.0").readme("# Hi").daily(10).
import { DAY_MS } from "../../src/model/day.ts";
import {
  type Advisory,
  type Content,
  type DailyCounts,
  type Fields,
  isPrerelease,
  type PackageFixture,
  type Release,
  type RepoFacts,
} from "./fixture.ts";

const FIRST_PUBLISHED = Date.parse("2020-01-15T12:00:00Z");
const HOUR_MS = 3_600_000;

type Instant = string | number | Date;

const iso = (instant: Instant): string => new Date(instant).toISOString();

function advisoryId(text: string): number {
  return 1_000_000 + [...text].reduce((hash, char) => (hash * 31 + char.charCodeAt(0)) % 999_983, 0);
}

/**
 * `readme`, `file`, `tarballRoot`, `provenance`, `publisher` and `trustedPublisher` set the version last named and
 * the ones after it. `published` and `tarball` set that version alone.
 */
export class PackageBuilder {
  readonly name: string;
  #releases: Release[] = [];
  #blank: Release = {
    version: "1.0.0",
    published: iso(FIRST_PUBLISHED),
    manifest: {},
    files: {},
    root: "package",
  };
  #shared: Fields = {};
  #deprecations: { message: string | boolean; version?: string }[] = [];
  #facts: Omit<PackageFixture, "name" | "releases" | "latest"> = {
    tags: {},
    maintainers: [],
    advisories: [],
    hiddenFromSearch: false,
  };

  constructor(name: string) {
    this.name = name;
  }

  get #current(): Release {
    return this.#releases.at(-1) ?? this.#blank;
  }

  #set(facts: Partial<PackageFixture>): this {
    Object.assign(this.#facts, facts);
    return this;
  }

  #release(version: string, manifest: Fields, gapMs: number): this {
    const previous = this.#releases.at(-1);
    const dated = previous && { published: iso(Date.parse(previous.published) + gapMs), bytes: undefined };
    this.#releases.push({ ...this.#current, ...dated, version, manifest });
    return this;
  }

  /** Published a day after the previous version. `manifest.dist` is laid over the real `dist`. */
  version(version: string, manifest: Fields = {}): this {
    return this.#release(version, manifest, DAY_MS);
  }

  /** Adds 1.0.0, 1.0.1 and so on, a thousand to a major. `padding` bytes each swell the full packument. */
  manyVersions(count: number, { padding = 0 } = {}): this {
    const manifest = padding ? { _padding: "x".repeat(padding) } : {};
    for (let n = 0; n < count; n++) {
      this.#release(`${1 + Math.floor(n / 1000)}.${Math.floor(n / 10) % 100}.${n % 10}`, manifest, HOUR_MS);
    }
    return this;
  }

  published(instant: Instant): this {
    this.#current.published = iso(instant);
    return this;
  }

  /** Fields of every version, unless it has its own. */
  manifest(fields: Fields): this {
    this.#shared = { ...this.#shared, ...fields };
    return this;
  }

  description(description: string): this {
    return this.manifest({ description });
  }

  keywords(...keywords: string[]): this {
    return this.manifest({ keywords });
  }

  readme(content: Content | null, filename = "README.md"): this {
    return this.file(filename, content);
  }

  file(path: string, content: Content | null): this {
    this.#current.files = { ...this.#current.files, [path]: content };
    return this;
  }

  tarballRoot(folder: string): this {
    this.#current.root = folder;
    return this;
  }

  /** Serves these very bytes, with their true integrity. */
  tarball(bytes: Content): this {
    this.#current.bytes = bytes;
    return this;
  }

  provenance(attested: Release["provenance"] = true): this {
    this.#current.provenance = attested;
    return this;
  }

  /** Never called: GitHub's trusted publishing where there is provenance, else the first maintainer. */
  publisher(name: string): this {
    this.#current.publisher = { name };
    return this;
  }

  /** Brings provenance with it, as on the public registry. */
  trustedPublisher(service = "github"): this {
    this.#current.publisher = { trusted: service };
    return this.provenance(this.#current.provenance || true);
  }

  /** Without a `latest` tag, the last version that is not a prerelease gets it. */
  tag(tag: string, version = this.#current.version): this {
    return this.#set({ tags: { ...this.#facts.tags, [tag]: version } });
  }

  /** Deprecates one version, or all of them. */
  deprecated(message: string | boolean = "No longer supported.", version?: string): this {
    this.#deprecations.push({ message, version });
    return this;
  }

  unpublished(instant: Instant = Date.parse(this.#current.published) + DAY_MS): this {
    return this.#set({ unpublished: iso(instant) });
  }

  maintainer(...names: string[]): this {
    return this.#set({ maintainers: [...this.#facts.maintainers, ...names] });
  }

  /** The organisation that lists it. A scoped package is listed under its scope anyway. */
  org(name: string): this {
    return this.#set({ org: name });
  }

  hiddenFromSearch(): this {
    return this.#set({ hiddenFromSearch: true });
  }

  /** The same count every day, a function, or counts by day with zero elsewhere. Never called: uncounted. */
  daily(counts: number | DailyCounts | Record<string, number>): this {
    if (typeof counts === "function") return this.#set({ daily: counts });
    return this.#set({ daily: typeof counts === "number" ? () => counts : (day) => counts[day] ?? 0 });
  }

  /** Last week's downloads by version, or a function of the week's total. By default `latest` has them all. */
  versionDownloads(counts: Record<string, number> | ((week: number) => Record<string, number>)): this {
    return this.#set({ versionDownloads: typeof counts === "function" ? counts : () => counts });
  }

  advisory(range: string, fields: Partial<Advisory> = {}): this {
    const id = fields.id ?? advisoryId(`${this.name} ${range} ${this.#facts.advisories.length}`);
    const advisory: Advisory = {
      id,
      url: `https://advisories.example.test/${id}`,
      title: `Made-up flaw in ${this.name}`,
      severity: "high",
      vulnerable_versions: range,
      cwe: [],
      cvss: { score: 0, vectorString: null },
      ...fields,
    };
    return this.#set({ advisories: [...this.#facts.advisories, advisory] });
  }

  /** Sets `repository` to `owner/name` on GitHub, and what GitHub says of it. */
  repo(slug: string, { directory, ...facts }: RepoFacts & { directory?: string } = {}): this {
    const repository = { type: "git", url: `git+https://github.com/${slug}.git`, directory };
    return this.manifest({ repository }).#set({ repo: { slug, facts } });
  }

  /** Lays fields over the full packument (`undefined` removes one), or rewrites it. */
  packument(edit: Fields | ((packument: Fields) => Fields)): this {
    const earlier = this.#facts.editPackument ?? ((packument) => packument);
    const next = typeof edit === "function" ? edit : (packument: Fields) => ({ ...packument, ...edit });
    return this.#set({ editPackument: (packument) => next(earlier(packument)) });
  }

  #finish(release: Release): Release {
    const { version } = release;
    const deprecation = this.#deprecations.findLast((each) => (each.version ?? version) === version);
    const manifest: Fields = { name: this.name, version, ...this.#shared, ...release.manifest };
    if (deprecation) manifest.deprecated = deprecation.message;
    return { ...release, manifest };
  }

  /** A snapshot: later calls on the builder do not change it. */
  build(): PackageFixture {
    const releases = (this.#releases.length ? this.#releases : [this.#blank]).map((each) =>
      this.#finish(each),
    );
    const latest =
      releases.find(({ version }) => version === this.#facts.tags.latest) ??
      releases.findLast(({ version }) => !isPrerelease(version)) ??
      releases[releases.length - 1];
    return {
      ...this.#facts,
      name: this.name,
      releases,
      latest,
      tags: { latest: latest.version, ...this.#facts.tags },
    };
  }
}

export const aPackage = (name: string): PackageBuilder => new PackageBuilder(name);

/** What the registry leaves in place of a removed package. */
export const aSecurityHolder = (name: string): PackageBuilder =>
  aPackage(name)
    .version("0.0.1-security", { description: "security holding package", repository: "npm/security-holder" })
    .hiddenFromSearch();
