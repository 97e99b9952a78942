// The words under which packages are indexed, in a form that is cheap to pass between threads.
import { textTerms, type Worded, wordsOf } from "../model/search/terms.ts";

/** One line for each package, with spaces between its words. */
export interface WordLines {
  names: string;
  texts: string;
}

export type Split = (packages: Worded[]) => WordLines | Promise<WordLines>;

export const splitWords = (packages: Worded[]): WordLines => ({
  names: packages.map(({ name }) => wordsOf(name).join(" ")).join("\n"),
  texts: packages.map((each) => textTerms(each).join(" ")).join("\n"),
});
