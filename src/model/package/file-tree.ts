export type FileSizes = readonly (readonly [path: string, size: number])[];

export interface FolderEntry {
  name: string;
  path: string;
  size: number;
  /** How many files a folder holds at any depth; `null` for a file. */
  files: number | null;
}

/** What lies directly in `folder` (`""` is the root): folders first, each group by name. */
export function listFolder(all: FileSizes, folder: string): FolderEntry[] {
  const prefix = folder ? `${folder}/` : "";
  const entries = new Map<string, FolderEntry>();
  for (const [path, size] of all) {
    if (!path.startsWith(prefix)) continue;
    const [name = "", ...deeper] = path.slice(prefix.length).split("/");
    const key = `${deeper.length > 0 ? "0" : "1"}${name.toLowerCase()} ${name}`;
    const earlier = entries.get(key);
    entries.set(key, {
      name,
      path: prefix + name,
      size: size + (earlier?.size ?? 0),
      files: deeper.length > 0 ? (earlier?.files ?? 0) + 1 : null,
    });
  }
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}
