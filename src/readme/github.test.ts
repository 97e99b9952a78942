import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { parseRepository } from "../model/package/repository.ts";
import { renderMarkdown } from "./markdown.ts";

function render(text, origin = {}) {
  const { html } = renderMarkdown(text, { path: "README.md", repository: null, ref: null, ...origin });
  const { body } = parseHTML(`<html><body>${html}</body></html>`).document;
  const all = (selector) => [...body.querySelectorAll(selector)];
  return {
    html,
    all,
    text: body.textContent,
    values: (selector, name) => all(selector).map((node) => node.getAttribute(name)),
  };
}

describe("mathematics", () => {
  it.each([
    ["So $a_1 * b_1 * c$ holds.", null],
    ["So ($`a_1`$) holds.", null],
    ["So $$a_1$$ holds.", "block"],
    ["Then\n$$\na_1\n- b\n=\nc\n$$\nholds.", "block"],
    ["> $$\n> a_1\n> $$", "block"],
    ["```math\na_1\n```", "block"],
  ])("typesets %j", (source, display) => {
    const page = render(source);
    expect(page.values("math", "display")).toEqual([display]);
    expect(page.all("msub")[0].textContent).toBe("a1");
    expect([page.all("em, li, h2, code"), page.text.includes("$")]).toEqual([[], false]);
  });

  it("keeps escaped braces and a row break", () => {
    const page = render(String.raw`$$\{x_i\} \\ \{y_j\}$$`);
    expect(page.all("mtr").map((row) => row.textContent)).toEqual(["{xi}", "{yj}"]);
  });

  it("keeps a formula that it cannot typeset exactly as written", () => {
    const source = String.raw`$$\nonesuch{a_1} \\ \{b_2\} <i>$$`;
    expect(render(source).text).toBe(source);
  });

  it.each([
    "From $5 to $10.",
    "$5-$10",
    "Set $HOME/$USER now",
    "US$5 or CA$6",
    "$ npm i $NAME",
    "Call $.get() or $.post()",
    "<code>$a$</code>",
    "$el or `$x`",
    "\\$a$",
  ])("leaves %j alone", (source) => {
    expect(render(source).text).toBe(source.replace(/<\/?code>|[`\\]/g, ""));
  });

  it("lets no link, id, class or style out of a formula", () => {
    const pieces = [
      ...String.raw`\href{javascript:a}{b} \url{x} \class{banner}{b} \id{main}{b} \style{color:red}{b} \label{q} \ref{q} \includegraphics{a.png}`.split(
        " ",
      ),
      ...String.raw`\text{<script>} \color{red} \boxed{a} \def\a{\a\a}\a \tag{1} x ^ { } \\`.split(" "),
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 3 }), (parts) => {
        expect(
          render(`$$${parts.join(" ")}$$`).all("a, img, script, [href], [id], [style], .banner"),
        ).toEqual([]);
      }),
      { seed: 1 },
    );
  });
});

it("gives each block of a right-to-left README its own direction, and code its usual one", () => {
  const page = render(
    '# مرحبا\n\nنص\n\n- واحد\n\n- اثنان\n\n```\nx\n```\n\n<div dir="rtl">\n\nnpm نص\n\n</div>',
  );
  expect(page.all("[dir]").map((node) => `${node.localName} ${node.getAttribute("dir")}`)).toEqual([
    "h2 auto",
    "p auto",
    "ul auto",
    "pre ltr",
    "div rtl",
  ]);
});

it("gives anchors their plain names too, for links from other sites", () => {
  const page = render('## Ranges\n\n<sup name="note">1</sup> <a name="old"></a> [up](#note)');
  expect(page.values("a[name]", "name")).toEqual(["ranges", "note", "old"]);
  expect(page.values("sup", "id")).toEqual(["user-content-note"]);
});

it("labels a Mermaid diagram", () => {
  const page = render("```mermaid\ngraph TD; A-->B\n```");
  expect(page.all("figure > *").map((node) => node.textContent.trim())).toEqual([
    "Mermaid diagram, shown as its source",
    "graph TD; A-->B",
  ]);
});

describe("an image that the tarball holds", () => {
  const images = { base: "/image/fernwick@1.0.0/", paths: ["art/a b.png", "logo.svg"] };
  const RAW = "https://raw.githubusercontent.com/acme/kit/HEAD";
  it.each([
    ["./art/a%20b.png?raw=true", null, "/image/fernwick@1.0.0/art/a%20b.png"],
    ["logo.svg#gh-dark-mode-only", null, "/image/fernwick@1.0.0/logo.svg#gh-dark-mode-only"],
    ["/logo.svg", null, "/image/fernwick@1.0.0/logo.svg"],
    ["/packages/core/logo.svg", "packages/core", "/image/fernwick@1.0.0/logo.svg"],
    ["/logo.svg", "packages/core", `${RAW}/logo.svg`],
    ["../logo.svg", "packages/core", `${RAW}/packages/logo.svg`],
    ["other.png", null, `${RAW}/other.png`],
    ["https://example.com/logo.svg", null, "https://example.com/logo.svg"],
  ])("resolves %s in %s", (address, directory, src) => {
    const repository = parseRepository("acme/kit", directory);
    expect(render(`![a](${address})`, { images, repository }).values("img", "src")).toEqual([src]);
  });

  it("needs no repository", () => {
    expect(render('<img srcset="logo.svg 2x" alt="a">', { images }).values("img", "srcset")).toEqual([
      "/image/fernwick@1.0.0/logo.svg 2x",
    ]);
  });
});
