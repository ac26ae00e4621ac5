local scenario = ... ---@type pipe.test.Scenario

scenario("jsx: tags close as they are typed, and their names stay alike", function(nvim)
  nvim:open("a.pipe", "")
  nvim:press("ix |> <lt>ul id={a > b}><lt>li>{#}<lt>br /><Esc>")
  nvim:holds("x |> <ul id={a > b}><li>{#}<br /></li></ul>")

  nvim:type("0fuciwol<Esc>")
  nvim:holds("x |> <ol id={a > b}><li>{#}<br /></li></ol>")
  nvim:press("$Fiank<Esc>")
  nvim:holds("x |> <ol id={a > b}><link>{#}<br /></link></ol>")
  nvim:press("u")
  nvim:holds("x |> <ol id={a > b}><li>{#}<br /></li></ol>")
  nvim:press("0fif<lt>lcwUi.Row key={1}<Esc>")
  nvim:holds("x |> <ol id={a > b}><Ui.Row key={1}>{#}<br /></Ui.Row></ol>")
  nvim:press("0foxx")
  nvim:press("ip<Esc>")
  nvim:holds("x |> <p id={a > b}><Ui.Row key={1}>{#}<br /></Ui.Row></p>")

  nvim:open("b.jsx", "'é' |> <main>\n  <b>é</b>\n</main>;\n")
  nvim:press("jfbra")
  nvim:holds("'é' |> <main>\n  <a>é</a>\n</main>;")
  nvim:press("Gfmddo<lt>/;<Esc>")
  nvim:holds("'é' |> <main>\n  <a>é</a>\n</main>;")
end)

local PAGE = [[
const page = rows
  |> (
    <ul
      id="list"
    >
      text
      <li>{#.length}</li>
      {#.map((row) => {
        return row;
      })}
    </ul>
  );
]]

local COMMENTED = [[
// const page = rows
  |> (
    <ul
      // id="list"
    >
      {/* text */}
      {/* <li>{#.length}</li> */}
      {#.map((row) => {
        // return row;
      })}
    </ul>
  );
]]

scenario("jsx: children and attributes are indented", function(nvim)
  nvim:open("a.pipe", (PAGE:gsub("\n +", "\n")) .. "next;\n")
  nvim:type("gg=G")
  nvim:holds(PAGE .. "next;")
  nvim:open("b.pipe", "")
  nvim:press("ix |> <lt>ul><CR><Esc>O<lt>li>a<Esc>o<lt>hr /><Esc>Gonext;<Esc>kA;<Esc>j==")
  nvim:holds("x |> <ul>\n  <li>a</li>\n  <hr />\n</ul>;\nnext;")
end)

for _, parser in ipairs({ true, false }) do
  local name = ("jsx: gc suits the place, %s the parser"):format(parser and "with" or "without")
  scenario(name, function(nvim)
    for _, file in ipairs({ "a.pipe", "b.tpipe", "c.jsx" }) do
      nvim:open(file, PAGE)
      nvim:type("4Ggcc6G0.7G$.9G.1G.")
      nvim:holds(COMMENTED)
      nvim:type("1Ggcc4Ggcc7G$Vkgc9Ggcc")
      nvim:holds(PAGE)
    end
  end, { parser = parser })
end
