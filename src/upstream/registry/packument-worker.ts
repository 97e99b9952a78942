import { serveTasks } from "../../runtime/worker.ts";
import { decodePackument } from "./packument-bytes.ts";

serveTasks(decodePackument);
