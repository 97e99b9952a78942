// The sample's organisation: one monorepo, released together.
import { QUILLMOOR_README } from "./readmes.ts";
import { ownedBy, type Spec } from "./spec.ts";

export const ORGANISATION = "quillmoor";

const needs = ["@quillmoor/core"];

export const ORGANISATION_PACKAGES: Spec[] = ownedBy(
  ["sample-docs-team", "sample-contributor"],
  [
    [
      "@quillmoor/cli",
      "3.8.2",
      71_000,
      "Build and preview Quillmoor sites from the terminal",
      "docs cli static-site",
      {
        needs: [...needs, "argwarbler", "watchplover", "fernwick"],
        manifest: { bin: { quillmoor: "./lib/index.js" } },
      },
    ],
    [
      "@quillmoor/markdown",
      "3.8.2",
      102_000,
      "Markdown for Quillmoor, with tables, footnotes and alerts",
      "docs markdown",
      { needs: ["markthistle", "huelight"] },
    ],
    [
      "@quillmoor/theme",
      "3.8.2",
      64_000,
      "The default Quillmoor theme, in light and dark",
      "docs theme css",
      { manifest: { peerDependencies: { "@quillmoor/core": "^3.0.0" } } },
    ],
    [
      "@quillmoor/search",
      "3.8.2",
      39_000,
      "Search for Quillmoor sites that runs in the browser",
      "docs search",
      { needs: [...needs, "fuzzyfinch"] },
    ],
    [
      "@quillmoor/sitemap",
      "3.8.2",
      28_000,
      "Sitemaps and feeds for Quillmoor sites",
      "docs sitemap seo",
      { needs: [...needs, "xmlinnet"] },
    ],
    [
      "@quillmoor/images",
      "3.8.2",
      17_000,
      "Resize and convert images while a Quillmoor site builds",
      "docs image",
      { needs, manifest: { optionalDependencies: { pixelheron: "^4.0.0" } } },
    ],
    [
      "@quillmoor/i18n",
      "3.8.2",
      6_800,
      "Translated pages and a language switch for Quillmoor",
      "docs i18n",
      { needs: [...needs, "lingolark"] },
    ],
    [
      "@quillmoor/core",
      "3.8.2",
      88_000,
      "Turn a folder of Markdown into a fast documentation site",
      "docs markdown static-site",
      { needs: ["@quillmoor/markdown", "tarnloom", "yamlark", "globwillow"], readme: QUILLMOOR_README },
    ],
  ],
  {
    monorepo: "quillmoor/quillmoor",
    openIssues: 84,
    age: 1500,
    idle: 9,
    trend: "growing",
    provenance: "kept",
    modules: "esm",
  },
);
