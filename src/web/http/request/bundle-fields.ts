// The query that the Size tab and its API route share.
import { commaList, optionalText } from "./fields.ts";

export const bundleFields = {
  entry: optionalText("A subpath, such as `./server`. By default the main entry point.", 300),
  exports: commaList("Only these exports, separated by commas.", 8000),
};
