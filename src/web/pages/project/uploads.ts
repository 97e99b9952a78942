// Uploads are held in memory for the length of the request, and never written anywhere.
import multipart, { type MultipartFile } from "@fastify/multipart";
import type { FastifyInstance } from "fastify";
import { MAX_PROJECT_BYTES } from "../../../formats/project/project.ts";

/** A form up to this size is read to its end, so that what was typed beside a file that is too large can be given back. */
export const LARGEST_FORM = 5 * MAX_PROJECT_BYTES;

/** Keeps just enough of a file to show that it is over the limit. */
async function readFile(part: MultipartFile): Promise<void> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of part.file) {
    if (size <= MAX_PROJECT_BYTES) chunks.push(chunk);
    size += chunk.length;
  }
  Object.assign(part, { value: Buffer.concat(chunks) });
}

export async function acceptUploads(app: FastifyInstance): Promise<void> {
  await app.register(multipart, {
    attachFieldsToBody: "keyValues",
    onFile: readFile,
    limits: { fileSize: LARGEST_FORM, fieldSize: MAX_PROJECT_BYTES + 1, files: 1, fields: 5 },
  });
}
