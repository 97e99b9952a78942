// Real READMEs, by hundreds of authors: those of our own dependencies.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { parseRepository } from "../model/package/repository.ts";
import { createPool } from "../runtime/pool.ts";
import { pickReadme } from "./find.ts";
import { createRenderer } from "./renderer.ts";

function packageFolders(modules) {
  if (!existsSync(modules)) return [];
  return readdirSync(modules, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
    .flatMap(({ name }) => {
      const folder = join(modules, name);
      return name.startsWith("@")
        ? packageFolders(folder)
        : [folder, ...packageFolders(join(folder, "node_modules"))];
    });
}

function installedReadmes() {
  const distinct = new Map();
  for (const folder of packageFolders(fileURLToPath(new URL("../../node_modules", import.meta.url)))) {
    const path = pickReadme(readdirSync(folder));
    if (!path) continue;
    const bytes = readFileSync(join(folder, path));
    const { repository: field } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const address = typeof field === "string" ? field : field?.url;
    const repository = address ? parseRepository(address, field.directory) : null;
    distinct.set(bytes.toString("latin1"), { folder, path, bytes, repository, ref: null });
  }
  return [...distinct.values()];
}

function relativeAddresses(html) {
  const tags = html.match(/<[a-z](?:[^">]|"[^"]*")*>/g) ?? [];
  return tags
    .flatMap((tag) => [...tag.matchAll(/ ([\w-]+)="([^"]*)"/g)])
    .filter(([, name]) => ["href", "src", "srcset"].includes(name))
    .flatMap(([, name, value]) => (name === "srcset" ? value.split(", ") : [value]))
    .filter((address) => !/^(?:https?:\/\/|mailto:|ircs?:|xmpp:|#user-content-|#top$)/.test(address));
}

it("renders the README of every installed package, and leaves no address relative", async ({
  onTestFinished,
}) => {
  const pool = createPool();
  const renderer = createRenderer(pool, { timeoutMs: 60_000 });
  onTestFinished(pool.close);
  const readmes = installedReadmes();
  expect(readmes.length).toBeGreaterThan(300);
  expect(relativeAddresses('<img alt=">" srcset="https://a/b 1x, c 2x">')).toEqual(["c 2x"]);
  for (const readme of readmes) {
    const result = await renderer.render(readme);
    expect(result.status, readme.folder).toBe("rendered");
    expect(relativeAddresses(result.html), readme.folder).toEqual([]);
    if (/\.md$/i.test(readme.path)) expect(result.html, readme.folder).not.toMatch(/^<pre class="plain"/);
  }
}, 300_000);
