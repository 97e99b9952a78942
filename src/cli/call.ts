import type { Sources } from "../config/sources.ts";

/** One use of a command, as parsed. */
export interface Call<Options = unknown> {
  args: string[];
  options: Options & { json?: boolean };
  sources: Required<Sources>;
}
