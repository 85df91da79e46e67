-- Which buffers are served, and under what name.

local M = {}

M.OWN_FILETYPES = { "bnf", "ebnf", "abnf", "gbnf" }

--- Ours, and those of the endings in g:bnfls_also. An ending keeps the filetype that it has.
---@return string[]
function M.filetypes()
  local filetypes = vim.list_slice(M.OWN_FILETYPES)
  for _, ending in ipairs(vim.g.bnfls_also or {}) do
    ending = ending:gsub("^%.", "")
    local filetype = vim.filetype.match({ filename = "grammar." .. ending, contents = { "" } })
    if not filetype then
      filetype = ending
      vim.filetype.add({ extension = { [ending] = ending } })
    end
    table.insert(filetypes, filetype)
  end
  return filetypes
end

--- Neovim gives every unnamed buffer the URI `file://`, and puts the diagnostics and edits for that into a new buffer.
--- So such a buffer gets a name of its own, until it is written to a file.
---@param buffer integer
---@return boolean is_unnamed
function M.lend_name(buffer)
  local lent = ("bnfls://unnamed/%d"):format(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  if name ~= "" then
    return name == lent
  end
  vim.api.nvim_buf_set_name(buffer, lent)
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = vim.api.nvim_create_augroup("bnfls.unnamed." .. buffer, {}),
    buffer = buffer,
    once = true,
    callback = vim.schedule_wrap(function(event)
      local is_lent = vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_name(buffer) == lent
      if is_lent and vim.deep_equal(vim.fn.readfile(event.match), vim.api.nvim_buf_get_lines(buffer, 0, -1, true)) then
        M.take_name(buffer, event.match)
      end
    end),
  })
  return true
end

--- Makes `buffer` that of the file which it was just written to.
---@param buffer integer
---@param path string
function M.take_name(buffer, path)
  -- Writing has left an empty buffer of that name, as the alternate file.
  local stand_in = vim.fn.bufadd(path)
  if vim.api.nvim_buf_is_loaded(stand_in) then
    return
  end
  vim.api.nvim_buf_delete(stand_in, {})
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = buffer })) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
  vim.api.nvim_buf_set_name(buffer, path)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd.edit({ bang = true, mods = { silent = true } })
  end)
end

return M
