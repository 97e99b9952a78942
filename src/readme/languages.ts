// Which highlight.js grammar a fence's label or a file's name calls for.

/** Each grammar with its other labels and file endings. */
const ALIASES: Record<string, string> = {
  bash: "sh zsh fish ksh shell shellscript shell-script",
  c: "h",
  clojure: "clj cljs edn",
  cmake: "",
  coffeescript: "coffee cson",
  cpp: "c++ cc cxx hpp hh hxx",
  csharp: "cs c#",
  css: "pcss postcss",
  dart: "",
  diff: "patch",
  dockerfile: "docker",
  dos: "bat batch cmd",
  ebnf: "",
  elixir: "ex exs",
  elm: "",
  erlang: "erl",
  gherkin: "feature",
  glsl: "frag vert",
  go: "golang",
  graphql: "gql",
  groovy: "gradle",
  handlebars: "hbs mustache",
  haskell: "hs",
  http: "",
  ini: "toml env dotenv properties cfg npmrc editorconfig",
  java: "",
  javascript: "js jsx mjs cjs es6 node flow",
  json: "jsonc json5 jsonl ndjson geojson webmanifest babelrc eslintrc prettierrc",
  kotlin: "kt kts",
  less: "",
  lua: "",
  makefile: "make mk",
  markdown: "md mdx mkd",
  nginx: "",
  nix: "",
  objectivec: "objc objective-c m mm",
  ocaml: "ml",
  perl: "pl pm",
  php: "",
  powershell: "ps1 ps pwsh",
  protobuf: "proto",
  python: "py gyp gypi",
  r: "",
  ruby: "rb podspec gemfile",
  rust: "rs",
  scala: "",
  scss: "sass",
  shell: "console shell-session shellsession sh-session terminal",
  sql: "mysql pgsql postgresql sqlite",
  stylus: "styl",
  swift: "",
  typescript: "ts tsx mts cts",
  wasm: "wat",
  xml: "html htm xhtml svg vue svelte astro ejs plist rss",
  yaml: "yml",
};

export const GRAMMAR_NAMES = Object.keys(ALIASES);

const GRAMMARS = new Map([
  ...GRAMMAR_NAMES.map((name) => [name, name] as const),
  // Listed last to win: a `shell` fence means commands, while the grammar of that name wants prompts.
  ...Object.entries(ALIASES).flatMap(([name, aliases]) =>
    (aliases.match(/\S+/g) ?? []).map((alias) => [alias, name] as const),
  ),
]);

/** Takes a fence's label in any case, and with extras such as `js{1,3}` or `ts:app.ts`. */
export const languageOfLabel = (label: string): string | null =>
  GRAMMARS.get(/[\w+#-]+/.exec(label.toLowerCase())?.[0] ?? "") ?? null;

export function languageOfFile(path: string, text: string): string | null {
  const ending = /[^./]*$/.exec(path)?.[0] ?? "";
  const interpreter = /^#!\S*\/(?:env +(?:-S +)?)?([a-z]+)/.exec(text)?.[1] ?? "";
  return GRAMMARS.get(ending.toLowerCase()) ?? GRAMMARS.get(interpreter) ?? null;
}
