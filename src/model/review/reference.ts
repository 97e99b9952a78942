// A place where a project's own code touches a package.

/** Steps that are not a member's name. */
export const STEP = {
  /** What a call gives, whose type is not known. */
  result: "()",
  /** What `new` gives, or a value declared to have this type. */
  instance: "(new)",
  /** An object that is passed in. */
  argument: "({})",
  /** A parameter of a function that is passed in. */
  callback: "(=>)",
} as const;

export interface Reference {
  file: string;
  line: number;
  /** The name that it is imported by, which for an alias is not the package's own. */
  package: string;
  /** `.` or `./sub`. */
  entry: string;
  /** The way from the module: `["Cache", STEP.instance, "get"]`. Empty for the module itself. */
  steps: string[];
  /**
   * `import`, `import()`, `require` and `types` load the module. `binding` only gives an export a local name. `opaque` hands
   * the module on, or picks an export by a computed name, so that what is used cannot be told.
   */
  role: "import" | "import()" | "require" | "types" | "binding" | "use" | "opaque";
  /** Whether the module came by `require`. */
  required: boolean;
}

export interface SourceScan {
  references: Reference[];
  files: number;
  /** Sentences. */
  unchecked: string[];
}
