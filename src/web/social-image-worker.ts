// Rasterises SVG with bundled fonts, so that a card looks the same on every machine.
import { readFileSync } from "node:fs";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { libraryFile } from "../runtime/libraries.ts";
import { serveTasks } from "../runtime/worker.ts";

const readLibraryFile = (path: string): Buffer<ArrayBuffer> => readFileSync(libraryFile(path));

const fontBuffers = [
  readLibraryFile("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"),
  readLibraryFile("dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf"),
];

await initWasm(readLibraryFile("@resvg/resvg-wasm/index_bg.wasm"));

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
