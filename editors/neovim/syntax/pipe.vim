" Colours until :PipeBuild has installed the tree-sitter parser.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/javascript.vim

syntax match pipeOperator /|>/
syntax match pipeTopic /#\k\@!\|\k\@1<!\$\$\k\@!/
syntax match pipeKeyword /\<\%(def\|composite\)\ze\s\+\k\+\s*(/
" Elsewhere `# ` may be the topic, which only the parser can tell.
syntax match pipeComment /^# .*/ contains=@Spell
syntax match pipeComment /\%([^|]|\s\+\)\@80<=# .*/ contains=@Spell
syntax cluster javaScriptEmbededExpr add=pipeOperator,pipeTopic

highlight default link pipeOperator Operator
highlight default link pipeTopic Special
highlight default link pipeKeyword Keyword
highlight default link pipeComment Comment

let b:current_syntax = 'pipe'
