// One use of a command, as parsed.
import type { Sources } from "../../config/sources.ts";

export interface Call<Options = unknown> {
  name: string;
  args: string[];
  options: Options & { json?: boolean };
  sources: Sources & Required<Pick<Sources, "flags">>;
}
