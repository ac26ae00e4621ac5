export interface Options {
  /** The `pipe-lsp` binary. Defaults to `PIPE_LSP`, and then to the one on `PATH`. */
  binary?: string;
  /** The dialect of every file. By default each file's own is found. */
  dialect?: "pipe" | "smart" | "hack" | "minimal" | "fsharp";
  /** The topic token of the `hack` dialect. */
  topic?: "%" | "^" | "^^" | "@@" | "#";
}
