/** Nothing was posted. The message says what to do, and holds no secret. */
export class BotError extends Error {}
