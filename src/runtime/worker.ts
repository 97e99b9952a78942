// The side of a pool's task that runs in a thread, and the messages that pass between the two.
import { getHeapStatistics } from "node:v8";
import { parentPort } from "node:worker_threads";

/** Asks the main thread for something that a thread cannot get itself. */
export type Ask<Question, Answer> = (question: Question) => Promise<Answer>;

export type ToThread = { input: unknown } | { id: number; answer: unknown };

export type FromThread =
  | { ready: true }
  | { id: number; question: unknown }
  | { value: unknown; heapBytes: number }
  | { error: string };

/** Call once, at the end of a `*-worker.ts` file. */
export function serveTasks<In, Out, Question = never, Answer = never>(
  handle: (input: In, ask: Ask<Question, Answer>) => Out | Promise<Out>,
): void {
  const send = (message: FromThread): void => parentPort?.postMessage(message);
  const asked = new Map<number, (answer: Answer) => void>();
  let lastId = 0;
  const ask: Ask<Question, Answer> = (question) =>
    new Promise((resolve) => {
      asked.set(++lastId, resolve);
      send({ id: lastId, question });
    });
  parentPort?.on("message", async (message: ToThread) => {
    if ("answer" in message) {
      asked.get(message.id)?.(message.answer as Answer);
      asked.delete(message.id);
      return;
    }
    try {
      const value = await handle(message.input as In, ask);
      send({ value, heapBytes: getHeapStatistics().total_heap_size });
    } catch (error) {
      send({ error: error instanceof Error ? error.message : String(error) });
    }
  });
  send({ ready: true });
}
