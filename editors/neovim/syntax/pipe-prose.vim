" Marks comments and strings, and colours nothing. JavaScript's indentation passes over them by
" these names, and cannot see what tree-sitter has found.
if exists('b:current_syntax')
  finish
endif

syntax match pipeProseRegex
      \ "\%(\%([(,=:[!&|?{;+]\|=>\|\<return\)\s*\)\@20<=/\%(\\.\|\[\%(\\.\|[^]\\]\)*]\|[^/\\[]\)\+/"
syntax match pipeProseComment "//.*"
syntax region pipeProseComment start="/\*" end="\*/"
syntax region pipeProseString oneline start=/\z(["']\)/ skip=/\\./ end=/\z1/
syntax region pipeProseTemplate start=/`/ skip=/\\./ end=/`/
syntax sync minlines=200
syntax spell notoplevel

let b:current_syntax = 'pipe-prose'
