import { parseProject } from "../../formats/project/project.ts";
import { InputError } from "../../model/input-error.ts";
import type { Project } from "../../model/project/project.ts";

export type Parsed = Project | { refusal: string };

/** An error's class does not cross from a thread. */
export function parseOrRefuse(bytes: Uint8Array): Parsed {
  try {
    return parseProject(bytes);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
