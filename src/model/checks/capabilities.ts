// What a version's own code can do, as read from its syntax trees. Facts, not accusations.
import { listInWords } from "../text/text.ts";

export const CAPABILITY_KINDS = [
  "network",
  "shell",
  "filesystem",
  "env",
  "eval",
  "native",
  "obfuscated",
] as const;
export type CapabilityKind = (typeof CAPABILITY_KINDS)[number];

export interface Capability {
  kind: CapabilityKind;
  file: string;
  /** `null` for a binary file. */
  line: number | null;
  /** What was found there, such as `child_process` or `process.env.HOME`. */
  evidence: string;
  /** In a test, example or tool configuration that neither `package.json` nor the package's code leads to. */
  auxiliary: boolean;
}

export interface CapabilityScan {
  /** By kind, the package's real code first. Each kind that was found has at least one. */
  capabilities: Capability[];
  /** How many further places were found and are not listed. */
  omitted: Partial<Record<CapabilityKind, number>>;
  filesRead: number;
  /** Whether code was left unread, so that an absent kind is unknown. */
  incomplete: boolean;
  /** Sentences. */
  unchecked: string[];
}

/** Each completes "It …". */
export const CAPABILITY_WORDS: Record<CapabilityKind, string> = {
  network: "uses the network",
  shell: "starts programs",
  filesystem: "touches files",
  env: "reads the environment",
  eval: "evaluates strings",
  native: "loads native code",
  obfuscated: "has obfuscated code",
};

/** The kinds in the code that a user of the package can come to run. */
export const kindsIn = ({ capabilities }: CapabilityScan): CapabilityKind[] =>
  CAPABILITY_KINDS.filter((kind) => capabilities.some((found) => found.kind === kind && !found.auxiliary));

export function capabilitySummary(scan: CapabilityScan): string {
  const abilities = kindsIn(scan).map((kind) => CAPABILITY_WORDS[kind]);
  if (abilities.length > 0) return `It ${listInWords(abilities, CAPABILITY_KINDS.length)}.`;
  if (scan.filesRead === 0) return scan.incomplete ? "Its code was not read." : "It holds no JavaScript.";
  const where = scan.incomplete
    ? " in the part that was read"
    : scan.capabilities.length > 0
      ? " outside its tests and tooling"
      : "";
  return `No use of the network, programs, files, the environment, eval or native code was found${where}, and no obfuscation.`;
}
