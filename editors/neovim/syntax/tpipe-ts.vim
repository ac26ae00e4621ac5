" Colours until :PipeBuild has installed the tree-sitter parser.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/typescript.vim
runtime! syntax/shared/pipe.vim
runtime! syntax/shared/tpipe.vim

let b:current_syntax = 'tpipe-ts'
