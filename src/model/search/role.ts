// Whether a package does a job itself, or serves another package that does: as its plugin, adapter or inner part.
import { scopeOf } from "../package/names.ts";
import { packageWords } from "./package-words.ts";
import { stem, type Worded } from "./terms.ts";

/** `companion`: installed for another package's sake, as its type declarations or its binary for one platform. */
export type Role = "standalone" | "add-on" | "inner-part" | "companion";

const stemsOf = (words: string): Set<string> => new Set(words.split(/\s+/).map(stem));

const COMPANION =
  /^@(types)\/|[/-](linux|linuxmusl|darwin|win32|windows|android|freebsd)-(?:x64|arm|ia32|64)/;
const INNER_PARTS = stemsOf("util helper shared internal types common base");
const INTERNAL = stemsOf("internal shared");
const ADD_ONS = stemsOf(`plugin adapter adaptor instrumentation integration preset loader middleware addon
  extension resolver connector transport reporter theme starter boilerplate example polyfill shim compat`);
/** Tools whose plugins are named after them, with no other mark. */
const HOSTS =
  stemsOf(`gulp grunt karma babel eslint stylelint webpack rollup vite postcss gatsby nuxt ember broccoli
  metalsmith hexo remark rehype jest cypress storybook serverless cordova capacitor expo ngx jquery nestjs`);

/** What the asker named is wanted, so `asked` holds the stems that mark no role. */
export function roleOf(entry: Worded, asked: ReadonlySet<string>): Role {
  const { name } = entry;
  const companion = COMPANION.exec(name);
  if (companion && !asked.has(stem(companion[1] ?? companion[2] ?? ""))) return "companion";
  const {
    name: { stems: words },
    head,
  } = packageWords(entry);
  const marks = (stems: readonly string[], set: Set<string>): boolean =>
    stems.some((each) => set.has(each)) && !stems.some((each) => set.has(each) && asked.has(each));
  const [first = ""] = words;
  // Whoever names the host, as in "webpack css", wants its add-ons.
  const namesHost = words.length > 1 && words.some((word) => HOSTS.has(word) && asked.has(word));
  const isHosted = words.length > 1 && HOSTS.has(first) && !name.endsWith("/core");
  if (!namesHost && marks([...words, ...head.slice(-2)], ADD_ONS)) return "add-on";
  // A tool's own scope holds its parts, which often serve others too.
  if (!namesHost && isHosted) return name[0] === "@" ? "inner-part" : "add-on";
  return (words.length > 1 && marks(words, INNER_PARTS)) || marks(head, INTERNAL)
    ? "inner-part"
    : "standalone";
}

/** Packages of one scope tend to be parts of one product: `@acme/node` and `acme`. */
export const familyOf = (name: string): string => (scopeOf(name) ?? name).replace(/[.-]?js$/, "");

const PLATFORMS =
  /\b(?:react[ -]native|react|vue|angular|svelte|solid|ember|jquery|eslint|babel|webpack|rollup|vite|postcss|gulp|grunt)\b/;

/** The framework or tool that it is made for, by its name or else its description. Empty for none. */
export function hostOf({ name, description }: Worded): string {
  const host =
    (PLATFORMS.exec(name) ??
      PLATFORMS.exec(description?.toLowerCase().replace(/(?:powered|built) (?:by|on) \w+/, "") ?? ""))?.[0] ??
    "";
  return host === name ? "" : host.replace("-", " ");
}
