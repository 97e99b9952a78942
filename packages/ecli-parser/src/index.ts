import { create } from "./create.ts";
import { explain } from "./explain.ts";
import { findAll } from "./find-all.ts";
import { format } from "./format.ts";
import { normalize, test } from "./grammar.ts";

export type { Options, Parser } from "./create.ts";
export type { Problem } from "./explain.ts";
export type { Match } from "./find-all.ts";
export type { Fields } from "./format.ts";
export type { Ecli, Field } from "./grammar.ts";
export { create, explain, findAll, format, normalize, test };

// The original is CommonJS, so its users may import it as a default.
export default { create, explain, findAll, format, normalize, test };
