// The yarn.lock of Yarn 1, which only looks like YAML.
import { InputError, quote } from "../../../model/input-error.ts";
import { parseDependency } from "../../../model/package/dependency.ts";
import { splitSpec } from "../../../model/package/names.ts";
import { checkEntryCount } from "../file.ts";
import { manifestOf, type ProjectMember } from "../manifest.ts";
import { type Entry, INFERRED_NOTE, type Lock, LockGraph, type LockReader } from "./lock.ts";
import { Descriptors } from "./yarn-descriptors.ts";

type Fields = Record<string, string>;

interface Block {
  line: number;
  requests: [name: string, spec: string][];
  fields: Fields;
  sections: Record<string, Fields>;
}

const broken = (line: number, text: string, what: string): InputError =>
  new InputError(
    `Line ${line}: ${quote(text.trim())} ${what}. Run "yarn install" to write the lock file again.`,
  );

const unquoted = (word: string): string =>
  word.length > 1 && word.startsWith('"') && word.endsWith('"')
    ? word.slice(1, -1).replace(/\\(.)/g, "$1")
    : word;

const PAIR = /^("[^"]*"|[^\s":]+):? +("[^"]*"|[^\s"]+)$/;

function parseBlocks(text: string): Block[] {
  const blocks: Block[] = [];
  let section: Fields | null = null;
  let sectionIndent = 0;
  for (const [index, raw] of text.split("\n").entries()) {
    const line = raw.trim();
    if (line === "" || line.startsWith("#")) continue;
    const indent = raw.length - raw.trimStart().length;
    const block = blocks.at(-1);
    if (indent === 0) {
      if (!line.endsWith(":")) throw broken(index + 1, line, "should name packages and end in a colon");
      const requests = (line.slice(0, -1).match(/"[^"]*"|[^\s,]+/g) ?? []).map((word): [string, string] => {
        const [name, spec] = splitSpec(unquoted(word));
        return [name, spec ?? ""];
      });
      checkEntryCount(
        blocks.push({
          line: index + 1,
          requests,
          fields: Object.create(null),
          sections: Object.create(null),
        }),
      );
      section = null;
    } else if (block && /^\w+:$/.test(line)) {
      section = block.sections[line.slice(0, -1)] = Object.create(null) as Fields;
      sectionIndent = indent;
    } else {
      // An integrity of several hashes is quoted, like any value with a space.
      const [, key, value] = PAIR.exec(line) ?? [];
      if (!block || !key || !value) throw broken(index + 1, line, "should be a key and a value");
      (section && indent > sectionIndent ? section : block.fields)[unquoted(key)] = unquoted(value);
    }
  }
  return blocks;
}

function entryOf({ line, requests, fields }: Block): Entry {
  const [name = "", spec = ""] = requests[0] ?? [];
  if (!fields.version) throw broken(line, `${name}@${spec}`, "has no version");
  const asked = requests.map((request) => parseDependency(...request));
  // A resolution puts its own request in the key, beside those that it overrules.
  const other = asked.find((each) => each.package === null);
  const target = asked.find((each) => each.package !== each.name)?.package ?? name;
  return {
    name: other ? other.name : target,
    version: fields.version,
    origin: other?.spec ?? null,
    url: fields.resolved ?? null,
    integrity: fields.integrity ?? null,
  };
}

/** The requests that no entry makes are the project's own. A name asked for twice needs a member for each time. */
function inferredMembers(blocks: readonly Block[]): ProjectMember[] {
  const needed = new Set(
    blocks.flatMap(({ sections }) =>
      Object.values(sections).flatMap((section) => Object.entries(section).map((pair) => pair.join("@"))),
    ),
  );
  const members = [{ folder: "", manifest: manifestOf([]) }];
  const times = new Map<string, number>();
  for (const [name, spec] of blocks.flatMap(({ requests }) => requests)) {
    if (needed.has(`${name}@${spec}`) || spec.startsWith(`npm:${name}@`)) continue;
    const index = times.get(name) ?? 0;
    times.set(name, index + 1);
    const member = members[index] ?? { folder: "", manifest: manifestOf([]) };
    members[index] = member;
    member.manifest.declared.set(name, { spec, kind: "prod" });
  }
  return members;
}

function read(text: string): Lock {
  const blocks = parseBlocks(text);
  const graph = new LockGraph();
  const descriptors = new Descriptors(graph);
  const added = blocks.map((block) => {
    const id = graph.add(entryOf(block));
    for (const [name, spec] of block.requests) descriptors.set(name, spec, id);
    return [id, block.sections] as const;
  });
  const find = (name: string, spec: string): string[] => descriptors.candidates(name, spec);
  for (const [id, { dependencies, optionalDependencies }] of added) {
    graph.link(id, dependencies, find, { required: true });
    graph.link(id, optionalDependencies, find, {});
  }
  return {
    manager: "yarn-classic",
    name: null,
    graph,
    members: inferredMembers(blocks),
    caveat: blocks.length > 0 ? `${INFERRED_NOTE} All count as production.` : null,
    // Yarn 1 resolves a request afresh unless the lock file has that very request.
    find: (_folder, name, spec) => descriptors.exactly(name, spec),
  };
}

export const yarnClassicReader: LockReader = {
  recognises: (text) =>
    /^# yarn lockfile v1|^"?@?[\w.-][^\n]{0,5000}:\n +version "/m.test(text.slice(0, 20_000)),
  read,
};
