// Splits a large import's words while the main thread writes its rows.
import { serveTasks } from "../../runtime/worker.ts";
import { splitWords } from "./split-words.ts";

serveTasks(splitWords);
