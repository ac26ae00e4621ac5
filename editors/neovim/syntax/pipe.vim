" Colours until :PipeBuild has installed the tree-sitter parser.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/javascript.vim
runtime! syntax/shared/pipe.vim
syntax cluster javaScriptEmbededExpr add=pipeOperator,pipeTopic

let b:current_syntax = 'pipe'
