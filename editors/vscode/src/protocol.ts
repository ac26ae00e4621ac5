// The server's commands, as docs/server.md and docs/evaluation.md describe them.

import type { Position, Range } from "vscode-languageclient";

export interface EvaluateRequest {
  uri: string;
  position?: Position;
  arguments?: string[];
}

export interface Evaluation {
  value: string | null;
  stages: { range: Range; value: string; hits: number }[];
  console: string[];
  error: { kind: "compile" | "thrown" | "timeout" | "memory"; message: string; range: Range } | null;
}

export interface Commands {
  "pipe.evaluate": { argument: EvaluateRequest; result: Evaluation };
  "pipe.closingTag": { argument: { uri: string; position: Position }; result: { text: string } | null };
  "pipe.detect": { argument: { uri: string; text: string }; result: { usesPipe: boolean } };
  "pipe.desugar": { argument: { uri: string }; result: { text: string } };
  "pipe.dialect": {
    argument: { uri: string };
    result: { dialect: string; topic: string | null; reason: string };
  };
}
