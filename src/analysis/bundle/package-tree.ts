// The packages of one bundle, each loaded when it is first imported.
import { posix } from "node:path";
import { type Fields, fieldsOf } from "../../model/loose.ts";
import { parseManifestFile } from "../manifest-file.ts";
import type { LoadDependency, PackageFiles } from "../package-files.ts";

export class Installed {
  private readonly manifests = new Map<string, Fields | null>();
  readonly contents: PackageFiles;
  /** The package that first imported it. */
  readonly parent: Installed | null;

  constructor(contents: PackageFiles, parent: Installed | null) {
    this.contents = contents;
    this.parent = parent;
  }

  has(path: string): boolean {
    return this.contents.files.has(path);
  }

  /** The package.json of exactly this folder. The root is `.`. */
  manifestIn(folder: string): Fields | null {
    if (!this.manifests.has(folder)) {
      const bytes = this.contents.files.get(posix.join(folder, "package.json"));
      this.manifests.set(folder, bytes ? parseManifestFile(bytes) : null);
    }
    return this.manifests.get(folder) ?? null;
  }

  /** The nearest package.json above a file, among those that pass `test`. */
  scopeOf(file: string, test: (manifest: Fields) => boolean = () => true): Scope | null {
    for (const folder of foldersAbove(file)) {
      const manifest = this.manifestIn(folder);
      if (manifest && test(manifest)) return { folder, manifest };
    }
    return null;
  }

  specOf(name: string, ...fields: string[]): string | null {
    const specs = fields.map((field) => fieldsOf(this.manifestIn(".")?.[field])[name]);
    return specs.find((spec) => typeof spec === "string") ?? null;
  }
}

export interface Scope {
  folder: string;
  manifest: Fields;
}

function foldersAbove(file: string): string[] {
  const folders = [posix.dirname(file)];
  for (let last = folders[0] ?? "."; last !== "." && last !== "/"; folders.push(last))
    last = posix.dirname(last);
  return folders;
}

export const INSTALLED_FIELDS = ["optionalDependencies", "dependencies"];

export type Located =
  | { status: "found"; owner: Installed; folder: string }
  | { status: "peer" }
  | { status: "absent"; cause: string | null };

export interface PackageTree {
  root: Installed;
  /** Where `import "name"` leads from a file of `importer`. */
  locate(name: string, importer: Installed, file: string): Promise<Located>;
}

export function packageTree(contents: PackageFiles, loadDependency: LoadDependency): PackageTree {
  const root = new Installed(contents, null);
  const installed = new Map([[`${contents.name}@${contents.version}`, root]]);
  const requests = new Map<string, Promise<Located>>();

  async function load(name: string, spec: string, parent: Installed): Promise<Located> {
    const loaded = await loadDependency(name, spec);
    if (loaded.status === "absent") return loaded;
    const id = `${loaded.package.name}@${loaded.package.version}`;
    const owner = installed.get(id) ?? new Installed(loaded.package, parent);
    installed.set(id, owner);
    return { status: "found", owner, folder: "." };
  }

  function loadOnce(name: string, spec: string, parent: Installed): Promise<Located> {
    const request = requests.get(`${name}@${spec}`) ?? load(name, spec, parent);
    requests.set(`${name}@${spec}`, request);
    return request;
  }

  async function locate(name: string, importer: Installed, file: string): Promise<Located> {
    if (root.specOf(name, "peerDependencies") !== null) return { status: "peer" };
    for (const above of foldersAbove(file)) {
      const folder = posix.join(above, "node_modules", name);
      if (importer.manifestIn(folder)) return { status: "found", owner: importer, folder };
    }
    // npm hoists, so a package also sees what those above it depend on. That is how a peer is met.
    for (let at: Installed | null = importer; at; at = at.parent) {
      const spec = at.specOf(name, ...INSTALLED_FIELDS);
      if (spec !== null) return loadOnce(name, spec, at);
      if (at.contents.name === name) return { status: "found", owner: at, folder: "." };
    }
    const peer = importer.specOf(name, "peerDependencies");
    if (fieldsOf(fieldsOf(importer.manifestIn(".")?.peerDependenciesMeta)[name]).optional)
      return { status: "peer" };
    return peer === null ? { status: "absent", cause: null } : loadOnce(name, peer, importer);
  }

  return { root, locate };
}
