// The rows of the Values view: pipelines, their stages, and the parts of each stage's value.

import type { Position, Range } from "vscode-languageclient";
import type { PipelineValues, Runs, StageValue, ValuePart } from "../protocol";
import { shortened } from "../text";

/** Leaves room for the value in a side bar. */
const CODE_WIDTH = 20;

export interface Row {
  /** By place in the tree, so that what is unfolded stays so through an edit or another run. */
  id: string;
  kind: "pipeline" | "stage" | "failure" | "part" | "more";
  label: string;
  description: string;
  isOld: boolean;
  uri: string;
  /** The code of the pipeline or stage. */
  range: Range;
  /** With `range`, how the server finds the value. */
  path?: number[];
  table?: string;
  /** How the server finds a pipeline that has runs to step between. */
  runsAt?: Position;
  children: Row[];
}

export function rowsOf(uri: string, pipelines: PipelineValues[]): Row[] {
  return pipelines.map(({ range, code, runs, stages }, index) => {
    const id = `${uri} ${index}`;
    return {
      id,
      kind: "pipeline",
      label: `Line ${range.start.line + 1}`,
      description: runs && runs.total > 1 ? `${describe(runs)} · ${code}` : code,
      isOld: stages.every((stage) => stage.isOld),
      uri,
      range,
      runsAt: runs && runs.kept > 1 ? stages[0]?.range.start : undefined,
      children: stages.map((stage, index) => stageRow(`${id} ${index}`, uri, stage)),
    };
  });
}

function describe({ total, shown }: Runs): string {
  return shown === null ? `${total} runs` : `run ${shown} of ${total}`;
}

function stageRow(id: string, uri: string, stage: StageValue): Row {
  const { range, isOld, isFailure, hits, name, text } = stage;
  const row = partRow({ id, uri, range, isOld, path: [] }, stage);
  // A narrow view cuts the end, so the warning comes first.
  const description = [isOld && "(old)", text, hits > 1 && `×${hits}`].filter(Boolean).join(" ");
  const shown = { ...row, label: shortened(name, CODE_WIDTH), description };
  return isFailure ? { ...shown, kind: "failure", path: undefined } : { ...shown, kind: "stage" };
}

type Place = Pick<Row, "id" | "uri" | "range" | "isOld"> & { path: number[] };

function partRow(place: Place, { name, text, table, children = [], leftOut = 0 }: ValuePart): Row {
  const { id, path } = place;
  const rows = children.map((child, index) => partRow({ ...place, id: `${id} ${index}`, path: [...path, index] }, child));
  if (leftOut > 0) {
    rows.push({ ...place, id: `${id} more`, kind: "more", label: `… ${leftOut} more`, description: "not kept", path: undefined, children: [] });
  }
  return { ...place, kind: "part", label: name, description: text, table, children: rows };
}
