// How the public API of one version differs from another's, as TypeScript's checker judges it.
import type { ExportsSource } from "../package/exports.ts";

export interface ApiChange {
  /** `format-changed`: `require` gives something else, such as an object where it gave a function. */
  kind:
    | "entry-removed"
    | "export-removed"
    | "export-changed"
    | "format-changed"
    | "export-added"
    | "export-deprecated";
  level: "breaking" | "note";
  /** `.` or `./sub`. */
  entry: string;
  /** The export's name; `default` stands for `export =` too. `null` when the change is to the entry as a whole. */
  name: string | null;
  /** The way from the export to what changed: `["fetch"]` for a class's method. Empty for the export itself. */
  members: string[];
  /**
   * What holds the first of `members`: the export itself (a static, a namespace's or an object's member), an instance
   * of it (of a class or an interface), or an object that is passed to it (an option). `null` without members.
   */
  holder: "export" | "instance" | "argument" | null;
  /** It is a type, which only code that TypeScript checks can name. */
  typeOnly: boolean;
  /** The name and members joined by dots, as in `LRUCache.fetch`. */
  symbol: string | null;
  /** A sentence, with code between backticks. */
  text: string;
  /** The declaration in each version, without comments. */
  before: string | null;
  after: string | null;
  /** Where the new version declares it, or the old one if it is gone. `null` if that is another package. */
  file: string | null;
  line: number | null;
  /** Consumer code that was compiled against both versions, and the error that only the new one gives. */
  witness: { code: string; error: string } | null;
}

export interface ApiComparison {
  /** With `inferred` on either side, only names were compared. */
  sources: { from: ExportsSource | null; to: ExportsSource | null };
  /** A limit, or a dependency that could not be read, may have hidden a break. */
  incomplete?: boolean;
  /** Breaking ones first. */
  changes: ApiChange[];
  /** Sentences. */
  unchecked: string[];
}
