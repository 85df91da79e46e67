---@type vim.lsp.Config
return {
  cmd = { require("bnfls").program(), "--stdio" },
  filetypes = { "bnf", "ebnf", "abnf", "gbnf" },
  root_markers = { "bnfls.toml", ".git" },
}
