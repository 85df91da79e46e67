-- The user's story in headless Neovim, with nothing but the plugin on the runtime path.

local PATIENCE = tonumber(vim.env.PATIENCE_MS) or 30000

local passed = 0
local function step(name, run)
  run()
  passed = passed + 1
  print("ok: " .. name .. "\n")
end

local function wait(what, holds)
  assert(vim.wait(PATIENCE, holds, 10), "timed out waiting for " .. what .. ": " .. vim.inspect(vim.diagnostic.get(0)))
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function has(haystack, needle)
  assert(haystack:find(needle, 1, true), ("%q is not in:\n%s"):format(needle, haystack))
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.keycode(typed), "xt", false)
end

local function open(name, lines)
  local path = vim.fn.tempname() .. name
  vim.fn.writefile(lines, path)
  vim.cmd.edit({ path, bang = true })
  wait("the server", function()
    return vim.b.bnfls_status ~= nil
  end)
end

--- The text in the windows that the cursor is not in.
local function other_window()
  local lines = {}
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if window ~= vim.api.nvim_get_current_win() then
      vim.list_extend(lines, vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true))
    end
  end
  return table.concat(lines, "\n")
end

--- Runs a command that opens a window, and returns the text there.
local function shown_by(command)
  local window = vim.api.nvim_get_current_win()
  vim.cmd(command)
  wait(command, function()
    return vim.api.nvim_get_current_win() ~= window
  end)
  local shown = text()
  vim.cmd("close!")
  return shown
end

step("a typed conflict is underlined", function()
  open(".bnf", { "S → list $", "list → 𝜀 | id  // names" })
  assert(vim.bo.filetype == "bnf" and vim.b.bnfls_status.verdict == "LL(1)")
  keys("2G0fda | id , list<Esc>")
  wait("a conflict", function()
    return #vim.diagnostic.get(0) == 2
  end)
  assert(vim.diagnostic.get(0)[2].severity == vim.diagnostic.severity.HINT)
  local found = vim.diagnostic.get(0)[1]
  assert(found.code == "first-first" and found.severity == vim.diagnostic.severity.WARN)
  assert(vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})[1] == "id")
  wait("the least lookahead", function()
    return vim.diagnostic.get(0)[1].message:find("LL(2)", 1, true) ~= nil
  end)
  assert(#vim.diagnostic.get(0) == 2)
end)

step("hover shows FIRST and FOLLOW", function()
  keys("2G0K")
  wait("a float", function()
    return vim.b.lsp_floating_preview ~= nil
  end)
  local float = vim.b.lsp_floating_preview
  local shown = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(float), 0, -1, true), "\n")
  has(shown, "**FIRST** = { `id`, ε }")
  has(shown, "**FOLLOW** = { `$` }")
  vim.api.nvim_win_close(float, true)
end)

step("left factoring removes the warning", function()
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, "Left-factor")
    end,
  })
  wait("no conflict", function()
    return #vim.diagnostic.get(0) == 0
  end)
  assert(text() == "S → list $\nlist → 𝜀 | id list'  // names\nlist' → 𝜀 | , list", text())
end)

step("commands show the sets, the table and a trace", function()
  has(shown_by("BnflsSets"), "FOLLOW")
  has(shown_by("BnflsTable"), "list'")
  has(shown_by("BnflsTrace id , id"), "derivation: 1 3 5 3 4")
  has(shown_by("BnflsGenerate python"), "def parse_list_prime(self)")
  has(shown_by("BnflsConvert w3c"), "list_prime")
end)

step("the classes reach the status, and commands show them and the LR parser", function()
  wait("the classes", function()
    return vim.b.bnfls_status.classes == "LL(1), SLR(1), unambiguous"
  end)
  has(shown_by("BnflsClassify"), "no LL(1) grammar is")
  has(shown_by("BnflsTable lalr1"), "ACTION and GOTO")
  has(shown_by("BnflsShiftReduce slr1 id , id"), "reduce 1: ")
  has(shown_by("BnflsSteps"), "so FOLLOW(list)")
end)

step("definition and rename", function()
  keys("1G0fl")
  vim.lsp.buf.definition()
  wait("the jump", function()
    return vim.fn.line(".") == 2
  end)
  vim.lsp.buf.rename("names")
  wait("the rename", function()
    return text():find("S → names $", 1, true) ~= nil
  end)
  has(text(), ", names")
end)

step("a file is repaired, coloured, and commented in its own style", function()
  open(".ebnf", { "(* sums *)", 'sum = sum, "+", "1" | "1" ;' })
  assert(vim.bo.commentstring == "(* %s *)", vim.bo.commentstring)
  wait("semantic tokens", function()
    return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos(0, 1, 0) or {}, 1, "type") == "function"
  end)
  vim.cmd.BnflsFix()
  wait("the repair", function()
    return vim.b.bnfls_status.ll1 == true
  end)
  has(text(), 'sum = "1", { "+", "1" } ;')
  wait("the steps", function()
    return other_window():find("Step 1: removed the left recursion", 1, true) ~= nil
  end)
  vim.cmd.only()
end)

step("a view follows the text", function()
  open(".bnf", { "S → a | b" })
  vim.cmd.BnflsSets()
  wait("the view", function()
    return vim.bo.buftype == "nofile"
  end)
  vim.cmd.wincmd("p")
  keys("A | zebra<Esc>")
  vim.api.nvim_exec_autocmds("TextChanged", { buffer = 0 })
  wait("the new terminal", function()
    return other_window():find("zebra", 1, true) ~= nil
  end)
  vim.cmd.only()
end)

step("a message that would not fit the command line gets a window", function()
  vim.cmd.BnflsConvert("nonsense")
  wait("the message", function()
    return other_window():find("unknown notation `nonsense`", 1, true) ~= nil
  end)
  vim.cmd.only()
end)

step("two unnamed buffers have their own diagnostics and edits, and can be written", function()
  open(".bnf", { "S → a | a b" })
  vim.cmd.BnflsConvert("w3c")
  wait("the converted grammar's conflict", function()
    return vim.api.nvim_buf_get_name(0):find("unnamed") ~= nil and #vim.diagnostic.get(0) > 0
  end)
  local converted = vim.api.nvim_get_current_buf()
  vim.cmd("new | call setline(1, 'T → T x | y') | set filetype=bnf")
  wait("the left recursion", function()
    return vim.tbl_get(vim.diagnostic.get(0), 1, "code") == "left-recursion"
  end)
  assert(vim.diagnostic.get(converted)[1].code == "first-first")
  vim.lsp.buf.rename("U")
  wait("the rename", function()
    return text() == "U → U x | y"
  end)
  local path = vim.fn.tempname() .. ".bnf"
  vim.cmd.write({ path, mods = { silent = true } })
  wait("the file's name", function()
    return vim.api.nvim_buf_get_name(0) == path and not vim.bo.modified and #vim.diagnostic.get(0) > 0
  end)
  vim.cmd("silent only!")
end)

step("other tools' files are served on request, and a part follows its importer", function()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  vim.fn.writefile({ "%import .items.item", 'start: item "?"' }, folder .. "/main.lark")
  vim.fn.writefile({ 'item: "n" "!"?' }, folder .. "/items.lark")
  vim.cmd.edit({ folder .. "/items.lark", bang = true })
  local part = vim.api.nvim_get_current_buf()
  wait("the importer's start", function()
    return vim.tbl_get(vim.b, "bnfls_status", "start") == "start"
  end)
  vim.cmd.split(folder .. "/main.lark")
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { 'start: item "!"' })
  wait("the part's conflict", function()
    return vim.tbl_get(vim.diagnostic.get(part), 1, "code") == "first-follow"
  end)
  vim.cmd("silent only!")
  open(".y", { "%%", "s : 'a' | 'a' 'b' ;" })
  assert(vim.bo.filetype == "yacc" and vim.b.bnfls_status.conflicts == 1)
end)

step("an edit is compared with the saved file, and sentences become examples", function()
  open(".bnf", { "S → a | a b" })
  local saved = vim.api.nvim_buf_get_name(0)
  vim.cmd.BnflsFixGently()
  wait("the repair", function()
    return text():find("S'", 1, true) ~= nil and #vim.api.nvim_list_wins() > 1
  end)
  vim.cmd("silent only!")
  has(shown_by("BnflsCompare"), "same: the saved file and this text")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "S → a | a c" })
  has(shown_by("BnflsCompare " .. saved), "only in this text: a c")
  has(shown_by("BnflsSentences cover"), "a c")
  vim.cmd.BnflsExamples()
  wait("the examples", function()
    return text() == "// bnfls: accept a\n// bnfls: accept a c\nS → a | a c"
  end)
end)

step("a binary file gets one message", function()
  open(".bnf", { "\127ELF\n\255\254\1\2" })
  wait("a diagnostic", function()
    return #vim.diagnostic.get(0) == 1
  end)
  has(vim.diagnostic.get(0)[1].message, "binary")
end)

step("health and help", function()
  vim.cmd.checkhealth("bnfls")
  wait("the report", function()
    return text():find("the server is running", 1, true) ~= nil
  end)
  assert(not text():find("ERROR"), text())
  vim.cmd.help("bnfls-commands")
  has(text(), ":BnflsTrace")
end)

-- Left to Neovim's own exit, an answer may be written to a server that has gone, which ends Neovim with SIGPIPE.
step("the server stops when it is asked to", function()
  assert(#vim.lsp.get_clients() > 0)
  for _, client in ipairs(vim.lsp.get_clients()) do
    client:stop()
  end
  wait("the server's exit", function()
    return #vim.lsp.get_clients() == 0
  end)
end)

print(("%d passed, 0 failed\n"):format(passed))
