// Turns a social card into a PNG in a thread, so that no page waits for it.
import type { Pool, Task } from "../runtime/pool.ts";

const RASTERISE: Task<string, Uint8Array> = {
  worker: "social-image-worker",
  beside: import.meta.url,
  timeoutMs: 20_000,
  memoryMb: 256,
};

export async function toPng(pool: Pool, svg: string): Promise<Buffer> {
  const png = await pool.run(RASTERISE, svg, { bytes: svg.length });
  return Buffer.from(png.buffer, png.byteOffset, png.byteLength);
}
