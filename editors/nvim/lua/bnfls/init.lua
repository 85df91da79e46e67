-- Finds the server, and shows what it answers.

local M = {}

local plugin = vim.fs.dirname(vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)))))

--- The server on PATH, or else the one in the release archive or the checkout that holds this plugin.
---@return string
function M.program()
  for _, path in ipairs({ "bnfls", plugin .. "/../bin/bnfls", plugin .. "/../../target/release/bnfls" }) do
    if vim.fn.executable(path) == 1 then
      return vim.fs.normalize(path)
    end
  end
  return "bnfls"
end

---@param buffer integer
---@param method string
---@param params table
---@param on_result fun(result: any)
---@param is_quiet? boolean
local function request(buffer, method, params, on_result, is_quiet)
  ---@param problem string
  local function fail(problem)
    if not is_quiet then
      vim.notify("bnfls: " .. problem, vim.log.levels.ERROR)
    end
  end
  local client = vim.lsp.get_clients({ bufnr = buffer, name = "bnfls" })[1]
  if not client then
    return fail("the server is not attached to this buffer; see :checkhealth bnfls")
  end
  params.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  client:request(method, params, function(problem, result)
    if problem then
      fail(problem.message)
    elseif result and vim.api.nvim_buf_is_valid(buffer) then
      on_result(result)
    end
  end, buffer)
end

--- Keeps 'commentstring' and b:bnfls_status in step with how the server reads the buffer.
---@param buffer integer
function M.attach(buffer)
  local command = vim.lsp.config.bnfls.cmd
  if type(command) == "table" and vim.fn.executable(command[1]) == 0 then
    vim.notify_once("bnfls: the server is not installed; see :checkhealth bnfls", vim.log.levels.WARN)
  end
  vim.api.nvim_create_autocmd({ "LspAttach", "DiagnosticChanged", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("bnfls." .. buffer, {}),
    buffer = buffer,
    callback = function()
      request(buffer, "bnfls/status", {}, function(status)
        vim.bo[buffer].commentstring = vim.trim(status.comment.open .. " %s " .. status.comment.close)
        vim.b[buffer].bnfls_status = status
      end, true)
    end,
  })
end

--- Opens a result of `bnfls/text` in a window of its own.
---@param view { view: string, language?: string }
function M.show(view)
  request(vim.api.nvim_get_current_buf(), "bnfls/text", view, function(result)
    local is_file = view.view == "generate" or view.view == "convert"
    local buffer = vim.api.nvim_create_buf(is_file, not is_file)
    local lines = vim.split(result.text:gsub("\r\n?", "\n"), "\n", { trimempty = true })
    vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
    local window = vim.api.nvim_open_win(buffer, true, { split = "below", height = math.min(#lines, math.floor(vim.o.lines / 2)) })
    vim.wo[window].wrap = false
    if is_file then
      vim.bo[buffer].filetype = view.language or "bnf"
    else
      vim.bo[buffer].modifiable = false
      vim.bo[buffer].bufhidden = "wipe"
      vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
    end
    for _, remark in ipairs(result.remarks) do
      vim.notify("bnfls: " .. remark)
    end
  end)
end

--- The server applies the repair, and says what it did.
function M.fix()
  local buffer = vim.api.nvim_get_current_buf()
  request(buffer, "workspace/executeCommand", { command = "bnfls.repair", arguments = { vim.uri_from_bufnr(buffer) } }, function() end)
end

return M
