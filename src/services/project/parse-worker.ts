import { serveTasks } from "../../runtime/worker.ts";
import { parseOrRefuse } from "./parse-or-refuse.ts";

serveTasks(parseOrRefuse);
