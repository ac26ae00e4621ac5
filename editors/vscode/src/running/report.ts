// Lays out an evaluation as text. Only headings start in the first column, so that nothing a
// program prints is coloured as one.

import type { Range } from "vscode-languageclient";
import type { Evaluation } from "../protocol";
import { oneLine, shortened } from "../text";

const STAGE_WIDTH = 40;
/** The further lines of a value start under the stage's code. */
const UNDER_CODE = " ".repeat(5);

const REMEDIES: Partial<Record<string, string>> = {
  timeout: "The time limit is the setting pipe.evaluate.timeoutMs.",
  memory: "The memory limit is the setting pipe.evaluate.memoryMb.",
};

export interface Source {
  path: string;
  /** The text that was evaluated. */
  text: string;
}

export function report({ stages, console, value, error }: Evaluation, source: Source): string {
  const sections: string[] = [];
  const add = (heading: string, entries: string[]): void => {
    if (entries.length > 0) sections.push(`${heading}\n${entries.join("\n").replace(/^/gm, "  ")}\n`);
  };
  add("Stages", stageRows(stages, source.text.split(/\r\n?|\n/)));
  add("Console", console);
  // The panel scrolls to its end, so the outcome comes last.
  if (error) {
    const { line, character } = error.range.start;
    const lines = [error.message, `at ${source.path}:${line + 1}:${character + 1}`, REMEDIES[error.kind]];
    add("Error", lines.filter((text) => text !== undefined));
  } else {
    add("Value", [value ?? "None. Put the cursor in a pipeline that runs, an expression or a def, or use Pipe: Record Values."]);
  }
  return sections.join("");
}

function stageRows(stages: Evaluation["stages"], lines: string[]): string[] {
  const rows = stages.map((stage) => ({
    ...stage,
    label: `${String(stage.range.start.line + 1).padStart(3)}  ${excerpt(lines, stage.range)}`,
  }));
  const width = rows.reduce((widest, row) => Math.max(widest, row.label.length), 0);
  return rows.map(({ label, value, hits }) => {
    const aligned = value.replaceAll("\n", `\n${UNDER_CODE}`);
    return `${label.padEnd(width)}  → ${aligned}${hits > 1 ? `  (last of ${hits} runs)` : ""}`;
  });
}

function excerpt(lines: string[], { start, end }: Range): string {
  const covered = [...lines.slice(start.line, end.line), lines[end.line]?.slice(0, end.character)];
  return shortened(oneLine(covered.join("\n").slice(start.character)), STAGE_WIDTH);
}
