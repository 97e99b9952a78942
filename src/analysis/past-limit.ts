/** An analysis gave up at a limit of its own. It is tried again later, as after the pool's. The message is for the reader. */
export class AnalysisPastLimit extends Error {}
