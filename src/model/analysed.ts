/** What reading a package's code comes to. `reason` is a sentence that names the limit. */
export type Analysed<T> = { status: "done"; result: T } | { status: "refused"; reason: string };
