// The only file system that the compiler sees: packages in memory, mounted at made-up paths.
import type ts from "typescript6";
import { parseManifestFile } from "../manifest-file.ts";
import type { PackageFiles } from "../package-files.ts";

export interface Mount {
  /** Ends in `/node_modules/<name>`. */
  root: string;
  package: PackageFiles;
  manifest: Record<string, unknown>;
}

const decoder = new TextDecoder();

export class VirtualDisk implements ts.ModuleResolutionHost {
  readonly #mounts = new Map<string, Mount>();
  readonly #folders = new Set(["", "/"]);

  mount(root: string, files: PackageFiles): Mount {
    const mount = this.#mounts.get(root) ?? {
      root,
      package: files,
      manifest: parseManifestFile(files.files.get("package.json")) ?? {},
    };
    if (this.#mounts.has(root)) return mount;
    this.#mounts.set(root, mount);
    for (const file of files.files.keys()) {
      let folder = `${root}/${file}`;
      for (;;) {
        folder = folder.slice(0, folder.lastIndexOf("/"));
        if (this.#folders.has(folder)) break;
        this.#folders.add(folder);
      }
    }
    return mount;
  }

  /** The package that a path lies in, and the path from its root. */
  locate(path: string): { mount: Mount; file: string } | null {
    const root = /^.*?\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? "";
    const mount = this.#mounts.get(root);
    return mount ? { mount, file: path.slice(root.length + 1) } : null;
  }

  bytesOf(path: string): Uint8Array | undefined {
    const place = this.locate(path);
    return place?.mount.package.files.get(place.file);
  }

  readonly fileExists = (path: string): boolean => this.bytesOf(path) !== undefined;

  readonly readFile = (path: string): string | undefined => {
    const bytes = this.bytesOf(path);
    return bytes && decoder.decode(bytes);
  };

  readonly directoryExists = (path: string): boolean => this.#folders.has(path.replace(/\/$/, ""));

  readonly getCurrentDirectory = (): string => "/";
}
