// Lock files for the tests of projects, and the API that judges them.
import type { Viewer } from "../support/viewer.ts";

type Specs = Record<string, string>;

/** An npm lock file. Each key of `installed` is `name@version`, or `holder>name@version` for a nested copy. */
export function aLock(root: object, installed: Record<string, Specs | { entry: object }> = {}): object {
  const entries = Object.entries(installed).map(([key, value]) => {
    const at = key.lastIndexOf("@");
    const location = `node_modules/${key.slice(0, at).replaceAll(">", "/node_modules/")}`;
    const more = typeof value.entry === "object" ? value.entry : { dependencies: value };
    return [location, { version: key.slice(at + 1), ...more }];
  });
  return { lockfileVersion: 3, packages: { "": { name: "app", ...root }, ...Object.fromEntries(entries) } };
}

export const send = (viewer: Viewer, method: string, path: string, file?: object | string, headers = {}) =>
  viewer.fetch(`/api/v1${path}`, {
    method,
    headers,
    body: typeof file === "object" ? JSON.stringify(file) : file,
  });

export const judge = async (viewer: Viewer, file: object | string, query = "") =>
  (await send(viewer, "POST", `/project${query}`, file)).json();
