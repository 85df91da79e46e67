local bnfls = require("bnfls")

---@type vim.lsp.Config
return {
  cmd = { bnfls.program(), "--stdio" },
  filetypes = require("bnfls.buffers").filetypes(),
  root_dir = function(buffer, start)
    bnfls.warn_if_missing()
    local is_unnamed = require("bnfls.buffers").lend_name(buffer)
    start(not is_unnamed and vim.fs.root(buffer, { "bnfls.toml", ".git" }) or nil)
  end,
  before_init = function(params)
    -- Neovim 0.11 cannot be told to ask again, and would miss what a search or another file brings.
    if not vim.tbl_get(params.capabilities, "workspace", "diagnostics", "refreshSupport") then
      params.capabilities.textDocument.diagnostic = nil
    end
  end,
  handlers = {
    -- This may cross with `shutdown`, and the server would then refuse the request of each buffer with an error.
    ["workspace/diagnostic/refresh"] = function(problem, params, context)
      local client = vim.lsp.get_client_by_id(context.client_id)
      if not client or client:is_stopped() then
        return vim.NIL
      end
      return vim.lsp.handlers[context.method](problem, params, context)
    end,
    ["window/showMessage"] = function(_, params)
      local levels = { vim.log.levels.ERROR, vim.log.levels.WARN }
      require("bnfls.windows").say((params.message:gsub("^bnfls: ", "")), levels[params.type])
    end,
  },
}
