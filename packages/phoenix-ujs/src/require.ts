// What `require` gives: the UJS object itself.
import UJS from "./index.ts";

export default UJS;
