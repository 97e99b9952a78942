// Turns a social card into a PNG in a thread, so that no page waits for it.
import { createTaskWorker } from "../runtime/worker.ts";

const rasteriser = createTaskWorker<string, Uint8Array>({
  name: "social-image-worker",
  beside: import.meta.url,
  timeoutMs: 20_000,
});

export async function toPng(svg: string): Promise<Buffer> {
  const png = await rasteriser.run(svg);
  return Buffer.from(png.buffer, png.byteOffset, png.byteLength);
}
