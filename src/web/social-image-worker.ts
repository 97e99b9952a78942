// Rasterises SVG with bundled fonts, so that a card looks the same on every machine.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { serveTasks } from "../runtime/worker.ts";

const readInstalled = (path: string): Buffer<ArrayBuffer> =>
  readFileSync(createRequire(import.meta.url).resolve(path));

const fontBuffers = [
  readInstalled("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"),
  readInstalled("dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf"),
];

await initWasm(readInstalled("@resvg/resvg-wasm/index_bg.wasm"));

serveTasks((svg: string): Uint8Array => {
  const drawing = new Resvg(svg, { font: { fontBuffers, defaultFontFamily: "DejaVu Sans" } });
  // WebAssembly memory is not garbage-collected.
  try {
    const image = drawing.render();
    const png = image.asPng();
    image.free();
    return png;
  } finally {
    drawing.free();
  }
});
