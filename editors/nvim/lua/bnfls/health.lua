local M = {}

function M.check()
  vim.health.start("bnfls")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  local command = vim.lsp.config.bnfls.cmd
  local program = type(command) == "table" and command[1] or require("bnfls").program()
  if vim.fn.executable(program) == 0 then
    return vim.health.error(("the server `%s` was not found"):format(program), {
      "In a checkout of bnfls, run `cargo install --locked --path .`",
      "Or name it: vim.lsp.config('bnfls', { cmd = { '/path/to/bnfls', '--stdio' } })",
    })
  end
  local result = vim.system({ program, "--version" }, { text = true }):wait(5000)
  if result.code ~= 0 then
    return vim.health.error(("`%s` does not run: %s"):format(program, result.stderr))
  end
  vim.health.ok(("%s, at %s"):format(vim.trim(result.stdout), vim.fn.exepath(program)))
  local clients = vim.lsp.get_clients({ name = "bnfls" })
  for _, client in ipairs(clients) do
    vim.health.ok(("the server is running, with %d buffer(s)"):format(vim.tbl_count(client.attached_buffers)))
  end
  if #clients == 0 then
    vim.health.info("the server starts when a grammar file is opened")
  end
end

return M
