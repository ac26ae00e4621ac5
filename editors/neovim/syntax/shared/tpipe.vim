" TypeScript's syntax lists what each place may hold, and would take `|>` for `|` and `>`.
syntax match pipeOperator /|>/ containedin=typescriptBinaryOp,typescriptUnion
      \ nextgroup=@typescriptValue skipwhite skipempty
syntax cluster typescriptValue add=pipeTopic
syntax cluster typescriptSymbols add=pipeOperator
syntax cluster typescriptTypeOperator add=pipeOperator
