-- Finds the server, and shows what it answers.

local windows = require("bnfls.windows")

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

function M.warn_if_missing()
  local command = vim.lsp.config.bnfls.cmd
  if type(command) == "table" and vim.fn.executable(command[1]) == 0 then
    vim.notify_once("bnfls: the server is not installed; see :checkhealth bnfls", vim.log.levels.WARN)
  end
end

---@param problem string
local function complain(problem)
  windows.say(problem, vim.log.levels.ERROR)
end

---@param buffer integer
---@param method string
---@param params table
---@param on_result fun(result: any)
---@param on_problem fun(problem: string)
local function request(buffer, method, params, on_result, on_problem)
  local client = vim.lsp.get_clients({ bufnr = buffer, name = "bnfls" })[1]
  if not client then
    return on_problem("the server is not attached here; see :checkhealth bnfls")
  end
  params.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  client:request(method, params, function(problem, result)
    if client:is_stopped() then
      -- A server that is shutting down refuses what is still on its way.
      return
    elseif problem then
      on_problem(problem.message)
    elseif result and vim.api.nvim_buf_is_valid(buffer) then
      on_result(result)
    end
  end, buffer)
end

--- How long the typing must pause before the server is asked again, in milliseconds.
local PAUSE = 60

--- Calls `update` whenever the grammar in `buffer` may have changed, for as long as `is_wanted` holds.
---@param buffer integer
---@param group string
---@param update fun()
---@param is_wanted fun(): boolean
local function follow(buffer, group, update, is_wanted)
  local changes = 0
  -- Another file of the grammar may be the one that has changed.
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI", "DiagnosticChanged" }, {
    group = vim.api.nvim_create_augroup(group, {}),
    callback = function(event)
      if not vim.api.nvim_buf_is_valid(buffer) or not is_wanted() then
        return true
      end
      if #vim.lsp.get_clients({ bufnr = event.buf, name = "bnfls" }) == 0 then
        return false
      end
      changes = changes + 1
      local change = changes
      vim.defer_fn(function()
        if change == changes and vim.api.nvim_buf_is_valid(buffer) and vim.fn.bufwinid(buffer) ~= -1 and is_wanted() then
          update()
        end
      end, PAUSE)
    end,
  })
end

--- The server answers once the typing pauses, and with nothing if it goes on.
---@param buffer integer
local function add_classes(buffer)
  request(buffer, "bnfls/status", { classify = true }, function(status)
    if status.version == vim.b[buffer].bnfls_status.version then
      vim.b[buffer].bnfls_status = status
    end
  end, function() end)
end

--- Keeps 'commentstring' and b:bnfls_status in step with how the server reads the buffer.
---@param buffer integer
function M.attach(buffer)
  local function update()
    request(buffer, "bnfls/status", {}, function(status)
      if vim.list_contains(require("bnfls.buffers").OWN_FILETYPES, vim.bo[buffer].filetype) then
        vim.bo[buffer].commentstring = vim.trim(status.comment.open .. " %s " .. status.comment.close)
      end
      vim.b[buffer].bnfls_status = status
      if type(status.classes) ~= "string" then
        add_classes(buffer)
      end
    end, function() end)
  end
  follow(buffer, "bnfls.status." .. buffer, update, function()
    return true
  end)
  vim.api.nvim_create_autocmd("BufWinEnter", { group = "bnfls.status." .. buffer, buffer = buffer, callback = update })
  update()
end

--- Opens a result of `bnfls/text` in a window that follows the grammar's text.
---@param view { view: string, input?: string }
function M.show(view)
  local grammar = vim.api.nvim_get_current_buf()
  request(grammar, "bnfls/text", view, function(result)
    local lines = windows.lines(result.text)
    local shown = windows.scratch(lines)
    windows.split(shown, #lines, true)
    local function is_open()
      return vim.api.nvim_buf_is_valid(shown)
    end
    ---@param text string
    local function fill(text)
      if is_open() then
        windows.fill(shown, windows.lines(text))
      end
    end
    follow(grammar, "bnfls.view." .. shown, function()
      request(grammar, "bnfls/text", view, function(newer)
        fill(newer.text)
      end, fill)
    end, is_open)
  end, complain)
end

--- Opens a result of `bnfls/text` as a new file.
---@param view { view: string, language?: string }
function M.create(view)
  request(vim.api.nvim_get_current_buf(), "bnfls/text", view, function(result)
    local buffer = vim.api.nvim_create_buf(true, false)
    local lines = windows.lines(result.text)
    vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
    windows.split(buffer, #lines, true)
    vim.bo[buffer].filetype = view.language or "bnf"
    if #result.remarks > 0 then
      windows.say(table.concat(result.remarks, "\n"))
    end
  end, complain)
end

--- The server applies the repair. Its steps and what remains are shown in a window.
---@param is_gentle? boolean
function M.fix(is_gentle)
  local buffer = vim.api.nvim_get_current_buf()
  local command = { command = "bnfls.repair", arguments = { vim.uri_from_bufnr(buffer), { quiet = true, gentle = is_gentle } } }
  request(buffer, "workspace/executeCommand", command, function(outcome)
    if #outcome.steps == 0 and outcome.remaining == 0 then
      return windows.say("there is nothing to repair")
    end
    local lines = { outcome.remaining == 0 and "No conflict is left." or ("Conflicts left: %d."):format(outcome.remaining) }
    for number, step in ipairs(outcome.steps) do
      table.insert(lines, ("Step %d: %s"):format(number, step))
    end
    for _, note in ipairs(outcome.notes) do
      table.insert(lines, "Note: " .. note)
    end
    for _, reason in ipairs(outcome.reasons) do
      vim.list_extend(lines, { "Remains: " .. reason.conflict, "    Why: " .. reason.why })
    end
    windows.tell(windows.lines(table.concat(lines, "\n")))
  end, complain)
end

--- Shows whether the buffer has the language of the saved file, of `HEAD`, or of the file named.
---@param other string
function M.compare(other)
  if other == "" or other == "HEAD" then
    return M.show({ view = "compare", with = other == "" and "saved" or "commit" })
  end
  M.show({ view = "compare", with = "file", uri = vim.uri_from_fname(vim.fs.abspath(vim.fs.normalize(other))) })
end

M.SENTENCE_KINDS = { "shortest", "cover", "random", "rejected" }

--- Shows sentences of one of SENTENCE_KINDS or, if `inserts`, adds them to the buffer as comments.
---@param kind string
---@param inserts boolean
function M.sentences(kind, inserts)
  kind = kind == "" and "shortest" or kind
  if not vim.list_contains(M.SENTENCE_KINDS, kind) then
    return complain("the kinds are " .. table.concat(M.SENTENCE_KINDS, ", "))
  end
  local params = { order = kind == "rejected" and "cover" or kind, rejected = kind == "rejected", seed = os.time() }
  if not inserts then
    return M.show(vim.tbl_extend("error", params, { view = "sentences" }))
  end
  local buffer = vim.api.nvim_get_current_buf()
  request(buffer, "bnfls/examples", params, function(edit)
    vim.lsp.util.apply_workspace_edit(edit, vim.lsp.get_clients({ bufnr = buffer, name = "bnfls" })[1].offset_encoding)
  end, complain)
end

return M
