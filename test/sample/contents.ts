// The files inside a sample package.
import { chanceFor } from "./chance.ts";
import type { Spec } from "./spec.ts";

const FEATURES = [
  "Accept an `AbortSignal`.",
  "Add the `strict` option.",
  "Report the position of bad input in errors.",
  "Allocate less on large inputs.",
  "Export the option types.",
];
const FIXES = [
  "Fix a crash on empty input.",
  "Keep the order of keys.",
  "Handle Windows line endings.",
  "Stop changing the options passed in.",
  "Correct the types of optional arguments.",
];

function identifier(name: string): string {
  return name.replace(/^@.*\//, "").replace(/[-._]+(.)/g, (_, letter) => letter.toUpperCase());
}

export function plainReadme({ name, description, modules }: Spec, license: string): string {
  const main = identifier(name);
  const load =
    modules === "cjs" ? `const { ${main} } = require("${name}");` : `import { ${main} } from "${name}";`;
  return `# ${name}

${description}.

## Install

~~~sh
npm install ${name}
~~~

## Usage

~~~js
${load}

const result = ${main}(input, { strict: true });
~~~

## Options

| Option | Default | Meaning |
|---|---|---|
| \`strict\` | \`false\` | Throw on bad input instead of skipping it |
| \`signal\` | | An \`AbortSignal\` that cancels the work |

## Licence

${license}. This package is made-up sample data.
`;
}

/** `releases` come oldest first. */
export function changelog(name: string, releases: { version: string; day: string }[]): string {
  const chance = chanceFor(`${name} changes`);
  const entries = releases.map(({ version, day }, index) => {
    const one = (notes: string[]): string => `- ${notes[Math.floor(chance(index) * notes.length)]}`;
    const breaking = version.endsWith(".0.0")
      ? ["- **Breaking:** remove the options deprecated earlier."]
      : [];
    const notes = version.endsWith(".0") ? [...breaking, one(FEATURES), one(FIXES)] : [one(FIXES)];
    return `## ${version} (${day})\n\n${index === 0 ? "- First release." : notes.join("\n")}\n`;
  });
  return `# Changelog\n\n${entries.reverse().join("\n")}`;
}

export function source(name: string, format: "esm" | "cjs"): string {
  const main = identifier(name);
  const esm = format === "esm";
  return `// Made-up sample code.
${esm ? 'import { rules } from "./rules.js";' : 'const rules = require("./rules.json");'}

const DEFAULTS = { strict: false };

${esm ? "export " : ""}function ${main}(input, options = {}) {
  const { strict, signal } = { ...DEFAULTS, ...options };
  const output = [];
  for (const item of input) {
    signal?.throwIfAborted();
    const rule = rules.find(({ id }) => id === item.rule);
    if (rule) output.push({ ...item, weight: rule.weight });
    else if (strict) throw new TypeError(\`No rule named \${item.rule}\`);
  }
  return output;
}
${esm ? "" : `\nmodule.exports = { ${main} };\n`}`;
}

export const declarations = (name: string): string => `export interface Options {
  /** Throw on bad input instead of skipping it. */
  strict?: boolean;
  signal?: AbortSignal;
}

export declare function ${identifier(name)}<T>(input: Iterable<T>, options?: Options): T[];
`;

const RULES = Array.from(
  { length: 600 },
  (_, row) => `  { "id": "rule-${row}", "weight": ${(row * 37) % 100} }`,
);

/** Gives a package its own size, which grows from release to release. */
export function ruleTable(name: string, release: number): string {
  const rows = (10 + 200 * chanceFor(name)(7) ** 3) * (1 + release / 50);
  return `[\n${RULES.slice(0, rows).join(",\n")}\n]`;
}
