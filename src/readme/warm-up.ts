// A document to render while a tarball is on its way, so that the real one finds each stage compiled.

const CODE = `import { a } from "b"; // c
/** d */
export class E extends F {
  async g(h = 1, ...i) { return new J(\`\${h}\`, /k/, { l: [true] }, (m) => m.n('o')); }
}
const p = require("q");
function r(s) { if (s) throw s; }`;

// The languages of most READMEs. A grammar's patterns are compiled one by one, as the text first needs them.
const FENCES = {
  js: CODE,
  ts: `${CODE}\ntype T = U<string>;`,
  sh: 'npm i "$v" # w',
  json: '{ "x": [1, null] }',
};

export const WARM_UP_DOCUMENT = [
  "# A :tada:",
  '<p align="center"><a href="#a"><img src="a.png" alt="a"></a></p>',
  "- **b** _c_ [d](e) `f` &amp; https://example.test\n  1. [![g](h)][i]\n\n[i]: j",
  "> k",
  "| l |\n|-|\n| m |",
  ...Object.entries(FENCES).map(([language, code]) => `~~~${language}\n${code}\n~~~`),
].join("\n\n");
