// The server's commands, as docs/server.md and docs/evaluation.md describe them.

import type { Position, Range } from "vscode-languageclient";

export interface EvaluateRequest {
  uri: string;
  position?: Position;
  arguments?: string[];
  /** For this run only. */
  runtime?: "embedded" | "node";
}

export interface Evaluation {
  value: string | null;
  stages: { range: Range; value: string; hits: number }[];
  console: string[];
  error: { kind: "compile" | "thrown" | "timeout" | "memory"; message: string; range: Range; needsNode?: boolean } | null;
}

export interface ValuePart {
  name: string;
  text: string;
  children?: ValuePart[];
  /** How many children were not kept. */
  leftOut?: number;
  table?: string;
}

export interface StageValue extends ValuePart {
  range: Range;
  hits: number;
  isOld: boolean;
  isFailure: boolean;
}

export interface Runs {
  total: number;
  kept: number;
  /** The number of the run on show, or null for the summary of all. */
  shown: number | null;
}

export interface PipelineValues {
  range: Range;
  code: string;
  /** Null unless the values are recorded. */
  runs: Runs | null;
  stages: StageValue[];
}

export interface Commands {
  "pipe.evaluate": { argument: EvaluateRequest; result: Evaluation };
  "pipe.evaluateAsYouType": { argument: { uri: string; on: boolean }; result: { on: boolean } };
  "pipe.values": { argument: { uri: string }; result: { pipelines: PipelineValues[] } };
  "pipe.valueAsJson": { argument: { uri: string; range: Range; path: number[] }; result: { text: string; isWhole: boolean } };
  "pipe.showRun": { argument: { uri: string; position: Position; step: -1 | 0 | 1 }; result: Runs };
  "pipe.clearValues": { argument: { uri: string }; result: null };
  "pipe.closingTag": { argument: { uri: string; position: Position }; result: { text: string } | null };
  "pipe.detect": { argument: { uri: string; text: string }; result: { usesPipe: boolean } };
  "pipe.desugar": { argument: { uri: string }; result: { text: string } };
  "pipe.dialect": {
    argument: { uri: string };
    result: { dialect: string; topic: string | null; reason: string };
  };
}
