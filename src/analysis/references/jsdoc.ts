// Types that JavaScript imports in comments, as in `@param {import("fastify").FastifyInstance} app`.
import type { Comment } from "oxc-parser";
import { STEP } from "../../model/review/reference.ts";
import type { FileHost } from "./file-scan.ts";
import { stepInto, type Value } from "./values.ts";

const IMPORTED_TYPE =
  /(@param\s*\{)?import\(["']([^"']+)["']\)\.([\w.]+)(?:[^{}\n]{0,200}\}\s*\[?([\w$]+))?/g;
/** Between a comment and its function there may stand `module.exports =`, but no other statement. */
const LEADS_TO_FUNCTION = /^[^;{}]{0,200}$/;

export function readJsdoc(
  text: string,
  comments: readonly Comment[],
  host: Omit<FileHost, "documented">,
): FileHost["documented"] {
  const parameters: { name: string; end: number; value: Value }[] = [];
  for (const { value: comment, start, end } of comments.filter(
    ({ type, value }) => type === "Block" && value.startsWith("*"),
  )) {
    for (const { 1: isParameter, 2: specifier = "", 3: path = "", 4: name, index } of comment.matchAll(
      IMPORTED_TYPE,
    )) {
      const module = host.resolve(specifier);
      if (module?.kind !== "package") continue;
      const type = stepInto(module, ...path.split("."));
      host.report(type, "use", start + "/*".length + index);
      if (isParameter && name) parameters.push({ name, end, value: stepInto(type, STEP.instance) });
    }
  }
  return (name, at) =>
    parameters.findLast(
      (each) => each.name === name && each.end <= at && LEADS_TO_FUNCTION.test(text.slice(each.end, at)),
    )?.value ?? null;
}
