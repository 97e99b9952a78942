// The public class: it tells the kinds of input apart and hands each to the engine.
import { describe, isRecord } from "./model/expect.ts";
import { loadModel } from "./model/load.ts";
import type { ModelOptions } from "./model/options.ts";
import { type FeatureIndex, reverseIndex } from "./read/feature-index.ts";
import { streamFile } from "./read/files.ts";
import { readLibsvm } from "./read/libsvm.ts";
import { type Bytes, loadSource } from "./read/source.ts";
import { Engine } from "./score/engine.ts";
import type { Row } from "./score/rows.ts";

type PerClass<Output> = Output extends number[] ? number[][] : number[];

/** Scores rows with an XGBoost tree model. Use `Scorer<number[]>` for `multi:softprob`. */
export class Scorer<Output extends number | number[] = number> {
  /** The model as it was loaded. */
  declare model?: unknown;
  /** Feature names by LibSVM id, when a feature index was given. */
  declare reverseFeatureIndex?: Record<string, string>;

  #options: ModelOptions = {};
  #compiled?: { source: unknown; engine: Engine };

  /**
   * Loads and checks a model. `model` and `featureIndex` are each a file's path, its bytes or the
   * parsed value. `options` supplies what a dump lacks.
   */
  static async create<Output extends number | number[] = number>(
    model: string | Bytes | object,
    featureIndex?: string | Bytes | FeatureIndex | null,
    options?: ModelOptions | null,
  ): Promise<Scorer<Output>> {
    const scorer = new Scorer<Output>();
    scorer.model = await loadSource(model, "model");
    if (featureIndex)
      scorer.reverseFeatureIndex = reverseIndex(await loadSource(featureIndex, "feature index"));
    scorer.#options = options ?? {};
    scorer.#compile();
    return scorer;
  }

  /** Feature names in column order: the order of a batch's values and of contributions. */
  get features(): string[] {
    const { count, nameOf } = this.#engine.model.columns;
    return Array.from({ length: count }, (_, column) => nameOf(column));
  }

  /** Scores one row, an array of rows, or every line of the LibSVM file at a path. */
  score(input: string | readonly Row[]): Promise<Output[]>;
  score(input: Row): Promise<Output>;
  score(input: string | Row | readonly Row[]): Promise<Output | Output[]>;
  async score(input: string | Row | readonly Row[]): Promise<Output | Output[]> {
    if (typeof input === "string") return this.#scoreFile(input);
    if (Array.isArray(input)) return this.#engine.predictRows(input) as Output[];
    if (isRecord(input)) return this.scoreSingleInstance(input);
    throw new TypeError(
      `score takes a row, an array of rows or a LibSVM file's path, not ${describe(input)}.`,
    );
  }

  /** Scores one row synchronously. */
  scoreSingleInstance(row: Row): Output {
    return this.#engine.predict(row) as Output;
  }

  /**
   * Scores `rowCount` rows that lie one after another, each in the order of `features`, with NaN for a
   * missing value. The results lie the same way. With `margin`, they are margins.
   */
  scoreBatch(values: Float32Array, rowCount: number, options: { margin?: boolean } = {}): Float32Array {
    const margins = this.#engine.batchMargins(values, rowCount);
    return options.margin ? margins : this.#engine.transform(margins);
  }

  /** The score before the objective's output function; one per class in a multi-class model. */
  margin<Margin extends number | number[] = Output>(row: Row): Margin {
    return this.#engine.margin(row) as Margin;
  }

  /** The id of the leaf that the row reaches in each tree. */
  leafIndices(row: Row): number[] {
    return this.#engine.leafIndices(row);
  }

  /**
   * Exact TreeSHAP values in the order of `features`, then the bias; they add up to the margin.
   * A multi-class model gives one such array per class.
   */
  contributions<Values extends number[] | number[][] = PerClass<Output>>(row: Row): Values {
    return this.#engine.contributions(row) as Values;
  }

  async #scoreFile(path: string): Promise<Output[]> {
    const engine = this.#engine;
    if (!this.reverseFeatureIndex) {
      throw new Error("Scoring a LibSVM file needs a feature index. Pass one to Scorer.create.");
    }
    const layout = { namesById: this.reverseFeatureIndex, inputs: engine.model.inputs };
    const scores: Output[] = [];
    await readLibsvm(streamFile(path), layout, (values) => {
      scores.push(engine.predictInputs(values) as Output);
    });
    return scores;
  }

  // `model` is a writable field, so the engine follows whatever it holds.
  get #engine(): Engine {
    if (this.model === undefined) throw new Error("This scorer has no model. Make one with Scorer.create.");
    const compiled = this.#compiled;
    return compiled?.source === this.model ? compiled.engine : this.#compile();
  }

  #compile(): Engine {
    const indexedNames = this.reverseFeatureIndex && Object.values(this.reverseFeatureIndex);
    const engine = new Engine(loadModel(this.model, this.#options, indexedNames));
    this.#compiled = { source: this.model, engine };
    return engine;
  }
}
