if vim.g.loaded_bnfls then
  return
end
vim.g.loaded_bnfls = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify_once("bnfls needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

vim.filetype.add({ extension = { bnf = "bnf", ebnf = "ebnf", abnf = "abnf", gbnf = "gbnf", isoebnf = "ebnf", wsn = "ebnf" } })
-- An ending in g:bnfls_also needs its filetype before the first file is opened.
require("bnfls.buffers").filetypes()
vim.lsp.enable("bnfls")

vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("bnfls", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "bnfls" then
      require("bnfls").attach(event.buf)
    end
  end,
})

---@param name string
---@param nargs string|integer
---@param desc string
---@param run fun(bnfls: table, argument: string)
---@param complete? string|fun(): string[]
local function command(name, nargs, desc, run, complete)
  vim.api.nvim_create_user_command(name, function(given)
    run(require("bnfls"), given.args)
  end, { nargs = nargs, desc = desc, complete = complete })
end

command("BnflsSets", 0, "Show the FIRST, FOLLOW and select sets", function(bnfls)
  bnfls.show({ view = "sets" })
end)
command("BnflsSteps", 0, "Derive the sets line by line", function(bnfls)
  bnfls.show({ view = "steps" })
end)
command("BnflsClassify", 0, "Show which classes the grammar is in, and whether it is ambiguous", function(bnfls)
  bnfls.show({ view = "classes" })
end)
command("BnflsTable", "?", "Show the predictive table, or that of lr0, slr1, lalr1 or lr1", function(bnfls, kind)
  bnfls.show({ view = "table", kind = kind ~= "" and kind or nil })
end)
command("BnflsTrace", "*", "Show how a sentence is parsed", function(bnfls, input)
  bnfls.show({ view = "trace", input = input })
end)
command("BnflsShiftReduce", "+", "Show how an LR table of some kind parses a sentence", function(bnfls, words)
  local kind, input = words:match("^(%S+)%s*(.*)$")
  bnfls.show({ view = "trace", kind = kind, input = input })
end)
command("BnflsConvert", 1, "Show the grammar in another notation", function(bnfls, to)
  bnfls.create(to == "plain" and { view = "convert", plain = true } or { view = "convert", to = to })
end)
command("BnflsGenerate", 1, "Show a parser in rust, c or python", function(bnfls, language)
  bnfls.create({ view = "generate", language = language, main = true })
end)
command("BnflsFix", 0, "Make the grammar LL(1)", function(bnfls)
  bnfls.fix()
end)
command("BnflsFixGently", 0, "Repair the grammar, and copy or remove no rule", function(bnfls)
  bnfls.fix(true)
end)
command("BnflsCompare", "?", "Compare the language with that of the saved file, HEAD or another file", function(bnfls, other)
  bnfls.compare(other)
end, "file")

---@return string[]
local function sentence_kinds()
  return require("bnfls").SENTENCE_KINDS
end

command("BnflsSentences", "?", "Show sentences of the grammar", function(bnfls, kind)
  bnfls.sentences(kind, false)
end, sentence_kinds)
command("BnflsExamples", "?", "Insert sentences as accept or reject comments", function(bnfls, kind)
  bnfls.sentences(kind, true)
end, sentence_kinds)

vim.api.nvim_set_hl(0, "@lsp.mod.nullable", { italic = true, default = true })
