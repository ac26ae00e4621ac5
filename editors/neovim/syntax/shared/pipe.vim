" What Pipe adds to JavaScript and TypeScript.
syntax match pipeOperator /|>/
syntax match pipeTopic /#\k\@!\|\k\@1<!\$\$\k\@!/
syntax match pipeKeyword /\<\%(def\|composite\)\ze\s\+\k\+\s*[(<]/
" Elsewhere `# ` may be the topic, which only the parser can tell.
syntax match pipeComment /^# .*/ contains=@Spell
syntax match pipeComment /\%([^|]|\s\+\)\@80<=# .*/ contains=@Spell

highlight default link pipeOperator Operator
highlight default link pipeTopic Special
highlight default link pipeKeyword Keyword
highlight default link pipeComment Comment
