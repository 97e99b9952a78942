// Parses JSON as XGBoost writes it: with bare NaN and Infinity.
import { printable } from "../model/expect.ts";

/** NaN becomes null. */
export function parseJson(text: string): unknown {
  const strict = /NaN|Infinity/.test(text) ? respell(text, "null") : text;
  try {
    return JSON.parse(strict);
  } catch (cause) {
    throw new Error(`Not valid JSON: ${printable(explain(text).replace(/\s+/g, " "))}`, { cause });
  }
}

/** Parses again with stand-ins of the same length, so that the message gives the true position. */
function explain(text: string): string {
  if (text.trim() === "") return "there is no content.";
  try {
    JSON.parse(respell(text, "[ ]"));
  } catch (error) {
    return (error as Error).message;
  }
  return "it cannot be parsed.";
}

function respell(text: string, nan: string): string {
  let inString = false;
  return text.replace(/\\.|"|NaN|Infinity/g, (token) => {
    if (token === '"') inString = !inString;
    if (inString) return token;
    if (token === "NaN") return nan;
    return token === "Infinity" ? "1e999   " : token;
  });
}
