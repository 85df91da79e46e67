if vim.g.loaded_bnfls then
  return
end
vim.g.loaded_bnfls = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify_once("bnfls needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

vim.filetype.add({ extension = { bnf = "bnf", ebnf = "ebnf", abnf = "abnf", gbnf = "gbnf", isoebnf = "ebnf", wsn = "ebnf" } })
vim.lsp.enable("bnfls")

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("bnfls", {}),
  pattern = { "bnf", "ebnf", "abnf", "gbnf" },
  callback = function(event)
    require("bnfls").attach(event.buf)
  end,
})

---@param name string
---@param nargs string
---@param desc string
---@param view fun(argument: string): table
local function show_command(name, nargs, desc, view)
  vim.api.nvim_create_user_command(name, function(command)
    require("bnfls").show(view(command.args))
  end, { nargs = tonumber(nargs) or nargs, desc = desc })
end

show_command("BnflsSets", "0", "Show the FIRST, FOLLOW and select sets", function()
  return { view = "sets" }
end)
show_command("BnflsTable", "0", "Show the predictive table", function()
  return { view = "table" }
end)
show_command("BnflsTrace", "*", "Show how a sentence is parsed", function(input)
  return { view = "trace", input = input }
end)
show_command("BnflsConvert", "1", "Show the grammar in another notation", function(to)
  return to == "plain" and { view = "convert", plain = true } or { view = "convert", to = to }
end)
show_command("BnflsGenerate", "1", "Show a parser in rust, c or python", function(language)
  return { view = "generate", language = language, main = true }
end)
vim.api.nvim_create_user_command("BnflsFix", function()
  require("bnfls").fix()
end, { desc = "Make the grammar LL(1)" })

vim.api.nvim_set_hl(0, "@lsp.mod.nullable", { italic = true, default = true })
