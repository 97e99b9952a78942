import { InputError } from "../../model/input-error.ts";

/** Nothing was posted. The message says what to do, and holds no secret. */
export class BotError extends InputError {}
