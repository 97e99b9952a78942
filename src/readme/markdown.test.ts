import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { parseRepository } from "../model/package/repository.ts";
import { renderMarkdown } from "./markdown.ts";

const GITHUB = "https://github.com/quillmoor/fernwick";
const RAW = "https://raw.githubusercontent.com/quillmoor/fernwick";
const MONOREPO = { repository: parseRepository(`git+${GITHUB}.git`, "packages/core") };

function render(text, origin = {}) {
  const result = renderMarkdown(text, {
    path: "README.md",
    repository: parseRepository(GITHUB),
    ref: null,
    ...origin,
  });
  const { document } = parseHTML(`<html><body>${result.html}</body></html>`);
  const all = (selector) => [...document.body.querySelectorAll(selector)];
  const values = (selector, name) => all(selector).map((node) => node.getAttribute(name));
  return {
    ...result,
    all,
    values,
    text: document.body.textContent,
    texts: (selector) => all(selector).map((node) => node.textContent.trim()),
    images: values("img", "src"),
    links: values("a[href]:not(.anchor)", "href"),
    targets: () =>
      values("a[href]:not(.anchor)", "href").map((href) =>
        document.getElementById(decodeURIComponent(href.slice(1))),
      ),
  };
}

describe("addresses", () => {
  it("resolves images from the package's folder in a monorepo", () => {
    const { images } = render(
      '![a](img/a.png)\n\n<img alt="b" src="./img/b.png">\n\n![c](../../art/c.png)\n',
      MONOREPO,
    );
    expect(images).toEqual([
      `${RAW}/HEAD/packages/core/img/a.png`,
      `${RAW}/HEAD/packages/core/img/b.png`,
      `${RAW}/HEAD/art/c.png`,
    ]);
  });

  it("resolves a leading slash from the repository's root", () => {
    const page = render(
      '<img alt="a" src="/art/top.png">\n\n[guide](/docs/guide.md)\n\n![b](//img.example.test/b.png)\n',
      MONOREPO,
    );
    expect(page.images).toEqual([`${RAW}/HEAD/art/top.png`, "https://img.example.test/b.png"]);
    expect(page.links).toEqual([`${GITHUB}/blob/HEAD/docs/guide.md`]);
  });

  it("sends links to the rendered page and images to the raw file", () => {
    const page = render("[api](docs/api.md#options) and [![shot](shot.png)](./CHANGES.md)\n");
    expect(page.links).toEqual([`${GITHUB}/blob/HEAD/docs/api.md#options`, `${GITHUB}/blob/HEAD/CHANGES.md`]);
    expect(page.images).toEqual([`${RAW}/HEAD/shot.png`]);
    expect(page.values("a", "rel")).toEqual(["nofollow ugc noopener", "nofollow ugc noopener"]);
    expect(page.values("img", "loading")).toEqual(["lazy"]);
  });

  it.each([
    ["gitlab:group/sub/name", "https://gitlab.com/group/sub/name", "-/blob", "-/raw"],
    ["git@gitlab.example.test:a/b.git", "https://gitlab.example.test/a/b", "-/blob", "-/raw"],
    ["bitbucket:a/b", "https://bitbucket.org/a/b", "src", "raw"],
    ["git+https://codeberg.org/a/b.git", "https://codeberg.org/a/b", "src/commit", "raw/commit"],
  ])("resolves against %s, at the published commit", (address, root, page, raw) => {
    const { links, images } = render("[![](a.png)](b.md)", {
      repository: parseRepository(address),
      ref: "1a2b",
      path: "docs/README.md",
    });
    expect([links, images]).toEqual([[`${root}/${page}/1a2b/docs/b.md`], [`${root}/${raw}/1a2b/docs/a.png`]]);
  });

  it.each([
    [`${GITHUB}/blob/main/a.png?raw=true`, `${RAW}/main/a.png?raw=true`],
    ["https://gitlab.com/a/b/-/blob/main/a.png", "https://gitlab.com/a/b/-/raw/main/a.png"],
    ["https://gitlab.com/a/b/-/raw/main/blob/a.png", "https://gitlab.com/a/b/-/raw/main/blob/a.png"],
    ["https://bitbucket.org/a/b/src/main/a.png", "https://bitbucket.org/a/b/raw/main/a.png"],
    [`${GITHUB}/actions/workflows/ci.yml/badge.svg`, `${GITHUB}/actions/workflows/ci.yml/badge.svg`],
    ["http://img.example.test/a.png", "https://img.example.test/a.png"],
    ["../../raw/main/a.png", `${RAW}/main/a.png`],
    ["../../../a.png", `${RAW}/HEAD/a.png`],
    ["art\\my logo.png", `${RAW}/HEAD/art/my%20logo.png`],
  ])("loads the image %s from %s", (written, loaded) => {
    expect(render(`<img src="${written}">\n\n![](<${written}>)`).images).toEqual([loaded, loaded]);
  });

  it("takes Codeberg's default branch when no commit is known", () => {
    const { images } = render("![](a.png)", { repository: parseRepository("https://codeberg.org/a/b") });
    expect(images).toEqual(["https://codeberg.org/a/b/raw/branch/HEAD/a.png"]);
  });

  it("follows a link that climbs to another page of the repository", () => {
    expect(render("[a](../../issues/new)").links).toEqual([`${GITHUB}/issues/new`]);
    expect(render("[a](../../wiki)", MONOREPO).links).toEqual([`${GITHUB}/blob/HEAD/wiki`]);
  });

  it("resolves every candidate of a picture", () => {
    const page = render(
      '<picture><source media="(prefers-color-scheme: dark)" srcset="d.png,  d,2.png 2x, javascript:a 3x"><img src="l.png" srcset="l2.png 640w"></picture>',
    );
    expect(page.values("[srcset]", "srcset")).toEqual([
      `${RAW}/HEAD/d.png, ${RAW}/HEAD/d,2.png 2x`,
      `${RAW}/HEAD/l2.png 640w`,
    ]);
    expect(page.values("source", "media")).toEqual(["(prefers-color-scheme: dark)"]);
  });

  it.each([null, parseRepository("https://code.example.test/a.git")])(
    "leaves only the words of a relative address when the repository is %j",
    (repository) => {
      const page = render('[a](docs/a.md) ![b](/b.png) [c]() <picture><source srcset="d.png"></picture>', {
        repository,
      });
      expect(page.all("[href], [src], [srcset]")).toEqual([]);
      expect(page.text.trim()).toBe("a b c");
    },
  );

  it("links bare addresses as GitHub does, and no file names", () => {
    const { links } = render(
      "See www.example.com/a, https://example.com/b_(c). Mail a@example.com. Not README.md, example.com or fernwick@1.2.3 at all.",
    );
    expect(links).toEqual(["http://www.example.com/a", "https://example.com/b_(c)", "mailto:a@example.com"]);
  });

  it("links to a video, and marks an image meant for one colour scheme", () => {
    expect(render('<video><source src="https://example.test/a.mp4"></video>').links).toEqual([
      "https://example.test/a.mp4",
    ]);
    expect(render("![](a.png#gh-dark-mode-only)").values("img", "class")).toEqual(["dark-only"]);
  });
});

describe("anchors", () => {
  it("makes GitHub's slugs, and links reach them", () => {
    const page = render(
      "[1](#loadpath-opts) [2](#max_depth) [3](#pros--cons) [4](#install-) [5](#rocket-launch) [6](#überblick)\n\n## load(path, opts)\n\n## max_depth\n\n## Pros & Cons\n\n## Install 📦\n\n## :rocket: Launch\n\n## Überblick\n",
    );
    const slugs = ["loadpath-opts", "max_depth", "pros--cons", "install-", "rocket-launch", "überblick"];
    expect(page.headings.map(({ id }) => id)).toEqual(slugs.map((slug) => `user-content-${slug}`));
    expect(page.targets().map((target) => page.all("h2").indexOf(target))).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it.each([
    ["#use-1", "# Use\n# Use", "use-1"],
    ["#Use", "# Use", "use"],
    ["#user-content-use", "# Use", "use"],
    ["./README.md#use", "# Use", "use"],
    ["#Old.Name", '<a name="Old.Name"></a>', "Old.Name"],
    ["#own", '<h2 id="own">Use</h2>', "own"],
    ["#100%", '<p id="100%">a</p>', "100%"],
    ["#logo", '<img id="logo" src="file:a">', "logo"],
  ])("takes %s to its place in %j", (href, text, id) => {
    expect(render(`[a](${href})\n\n${text}`).targets()[0].id).toBe(`user-content-${id}`);
  });

  it("links a footnote there and back", () => {
    const page = render("Claim[^a] again[^a]\n\n[^a]: Proof");
    expect(page.targets().map((target) => target.tagName)).toEqual(["LI", "LI", "A", "A"]);
    expect(page.texts(".footnotes li")[0]).toMatch(/^Proof/);
  });

  it("keeps heading levels below the page's h1 without a skip, and their look", () => {
    const page = render("### a\n# b\n#### c\n#### d\n## e\n#\n");
    expect(page.headings.map(({ text, level }) => text + level)).toEqual(["a2", "b2", "c3", "d3", "e3"]);
    expect(page.values("h2, h3", "class")).toEqual(["h3", "h1", "h4", "h4", "h2"]);
  });
});

describe("GitHub's syntax", () => {
  it("draws an alert of several blocks, and leaves an unknown kind a quotation", () => {
    const page = render(
      "> [!WARNING]\n>\n> Back up first.\n>\n> - one\n> - two\n\nbetween\n\n> [!SHRUG]\n> Just a quote.\n",
    );
    expect(page.texts(".alert-warning > p")).toEqual(["Warning", "Back up first."]);
    expect(page.texts(".alert-warning li")).toEqual(["one", "two"]);
    expect(page.text).not.toContain("[!WARNING]");
    expect(page.texts("blockquote")).toEqual(["[!SHRUG]\nJust a quote."]);
  });

  it("wants an alert's marker alone on its line", () => {
    expect(render("> [!tip]  \n> **a**").texts(".alert-tip p")).toEqual(["Tip", "a"]);
    expect(render("> [!TIP] **a**").texts("blockquote")).toEqual(["[!TIP] a"]);
  });

  it("keeps collapsible sections and centring", () => {
    const page = render(
      '<div align="center">Middle</div>\n\n<details open>\n<summary>More</summary>\n\n**Inside**\n\n</details>\n',
    );
    expect(page.texts("[align=center], details[open] > summary, details strong")).toEqual([
      "Middle",
      "More",
      "Inside",
    ]);
  });

  it("draws task lists", () => {
    const page = render("- [x] parse\n- [ ] print\n- `[ ]` literal\n- \\[x] escaped\n");
    const boxes = page.all("input[type=checkbox][disabled]");
    expect(boxes.map((box) => [box.getAttribute("aria-label"), box.hasAttribute("checked")])).toEqual([
      ["parse", true],
      ["print", false],
    ]);
    expect(page.texts("code")).toEqual(["[ ]"]);
  });

  it("highlights a language in any case, and leaves an unknown one as written", () => {
    const page = render(
      "```JavaScript\nlet n = 1\n```\n\n```javascript\nlet n = 1\n```\n\n```zorblang\n{{ who }} <b>&amp;</b>\n```\n",
    );
    const [first, second] = page.all("code");
    expect(first.innerHTML).toContain('<span class="hljs-keyword">let</span>');
    expect(first.innerHTML).toBe(second.innerHTML);
    expect(page.texts("code")).toEqual(["let n = 1", "let n = 1", "{{ who }} <b>&amp;</b>"]);
    expect(page.all("b")).toEqual([]);
  });

  it("aligns table columns and strikes text through", () => {
    const page = render("| a | b |\n|:-:|--:|\n| ~~c~~ | `d\\|e` |");
    expect(page.values("td", "align")).toEqual(["center", "right"]);
    expect(page.texts("del, code")).toEqual(["c", "d|e"]);
  });

  it("makes row headers of the column under an empty corner", () => {
    expect(render("| | a |\n|-|-|\n| b | c |").texts("th")).toEqual(["a", "b"]);
  });

  it("draws emoji outside code", () => {
    expect(render(":tada::+1: `:tada:` :constructor: 1:100:2").text).toBe(
      "🎉👍 :tada: :constructor: 1:100:2",
    );
  });

  it("shows front matter as code, not as a heading", () => {
    const page = render("---\ntitle: a\n---\n# b");
    expect([page.texts("pre"), page.texts("h2")]).toEqual([["title: a"], ["b"]]);
  });

  it.each(["title", "textarea", "script", "template", "plaintext", "svg", "noscript", "select"])(
    "keeps what follows a mention of <%s>",
    (tag) => {
      const page = render(`Sets the <${tag}> element.\n\n# Next`);
      expect(page.text).toContain("element.");
      expect(page.texts("h2")).toEqual(["Next"]);
    },
  );
});

describe("any markup", () => {
  const tag = fc.constantFrom(
    ..."a img script style svg math form input iframe base meta link object h1 h4 source picture video table td li code pre div body".split(
      " ",
    ),
  );
  const name = fc.constantFrom(
    ..."href src srcset id name style onclick class action background cite tabindex role data-copy".split(
      " ",
    ),
  );
  const value = fc.constantFrom(
    "javascript:a()",
    " JaVa\tScript:a()",
    "data:text/html,a",
    "main",
    "/a",
    "\\\\a",
    "?a",
    "#main",
    "https:a",
    "",
    "&quot;><b",
  );
  const piece = fc.oneof(
    fc.tuple(tag, name, value).map(([t, n, v]) => `<${t} ${n}="${v}">`),
    tag.map((t) => `</${t}>`),
    value.map((v) => `[a](<${v}>) ![a](<${v}>)`),
    fc.constantFrom("\n\n", "main", "\n# main\n", "\n```js\n", "<!--", "-->"),
  );

  it("cannot run script, restyle the page, take an id or point at this site", () => {
    fc.assert(
      fc.property(
        fc.array(piece, { maxLength: 20, size: "max" }),
        fc.constantFrom(MONOREPO, { repository: null }),
        (pieces, origin) => {
          const page = render(pieces.join(""), origin);
          expect(
            page.all("script, style, svg, math, form, iframe, base, meta, link, object, h1, video"),
          ).toEqual([]);
          expect(
            page.all(
              "[style], [onclick], :not(a)[name], [action], [background], [cite], [role], [data-copy], .main",
            ),
          ).toEqual([]);
          const ids = page.values("[id]", "id");
          expect([...new Set(ids)].filter((id) => id.startsWith("user-content-"))).toEqual(ids);
          for (const address of ["href", "src", "srcset"].flatMap((key) => page.values(`[${key}]`, key))) {
            expect(address).toMatch(/^(https:\/\/|#user-content-|#top$)/);
          }
        },
      ),
      { numRuns: 150 },
    );
  });
});
