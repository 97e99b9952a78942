import { readFileSync } from "node:fs";
import axe from "axe-core";
import { describe, expect, it } from "vitest";
import { chromiumPath, launchChromium } from "../../test/support/chromium.ts";
import { parseRepository } from "../model/package/repository.ts";
import { renderMarkdown } from "./markdown.ts";

const STYLES = `:root { color-scheme: light dark; --bg: light-dark(#fff, #0f1217); --surface: light-dark(#f6f7f9, #181c24);
  --text: light-dark(#1b1f27, #e6e9ef); --muted: light-dark(#59626f, #9aa4b2); --accent: light-dark(#0b5cd5, #7ab0ff);
  --mono: monospace; background: var(--bg); color: var(--text); font: 15px sans-serif }
  ${readFileSync(new URL("../web/styles/readme.css", import.meta.url), "utf8")}`;

const CARELESS = `
##### Starts deep
<h1><img src="logo.png"></h1>
<a href="a"><img src="a.png" width="16" height="16"></a><a href="b"><img src="b.png" width="16" height="16"></a>
[](empty) [![Docs](d.png) Docs](docs) <a>bare</a> <input> <input type="checkbox">

<details><summary></summary>

## Folded
### Deeper
</details>

#### After the fold
<details><summary><a href="c">A link</a> in a summary</summary>text</details>

<ul>loose<li>a</li><ul><li>b</li></ul><br></ul><li>stray</li><dl><dd>no term</dd></dl><dt>no list</dt>
<p lang="zz" tabindex="3" accesskey="a" role="main" aria-labelledby="gone">attributes</p>

- [ ] <img src="e.png">
- [x] done[^1]

| | ${"wide".repeat(40)} |
|-|-|
| a | b |

${["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"].map((kind) => `> [!${kind}]\n> See [this](a).`).join("\n\n")}

> Quoted \`code\`

~~~js
class A { b = parseInt("c", 10) } // comment
${"long".repeat(40)}
~~~

[^1]: A note.
`;

describe.skipIf(!chromiumPath)("in a browser", () => {
  it("a careless README passes axe and fits a phone, light and dark", async ({ onTestFinished }) => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const { html } = renderMarkdown(CARELESS, {
      path: "README.md",
      repository: parseRepository("a/b"),
      ref: null,
    });
    const page = await browser.newPage({ viewport: { width: 360, height: 800 } });
    await page.route("**", (route) => route.abort());
    await page.setContent(
      `<!doctype html><html lang="en"><title>A</title><style>${STYLES}</style><main><h1>A</h1><div class="readme">${html}</div></main>`,
    );
    await page.evaluate(axe.source);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate('axe.run({ rules: { "target-size": { enabled: true } } })');
      expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`))).toEqual([]);
    }
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });
});
