-- Shows text to the user, and never so that Neovim stops at "Press ENTER".

local M = {}

---@param text string
---@return string[]
function M.lines(text)
  return vim.split((text:gsub("\r\n?", "\n")), "\n", { trimempty = true })
end

--- Opens `buffer` below the current window.
---@param buffer integer
---@param height integer
---@param enter boolean
---@return integer window
function M.split(buffer, height, enter)
  height = math.max(1, math.min(height, math.floor(vim.o.lines / 2)))
  local window = vim.api.nvim_open_win(buffer, enter, { split = "below", height = height })
  vim.wo[window][0].wrap = false
  return window
end

---@param buffer integer
---@param lines string[]
function M.fill(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
end

--- A buffer that is only to be read, and that `q` closes.
---@param lines string[]
---@return integer buffer
function M.scratch(lines)
  local buffer = vim.api.nvim_create_buf(false, true)
  M.fill(buffer, lines)
  vim.bo[buffer].bufhidden = "wipe"
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
  return buffer
end

---@type integer?
local last_told

--- Shows sentences in a window, which takes the place of the last one. The cursor stays where it is.
---@param lines string[]
function M.tell(lines)
  if last_told and vim.api.nvim_buf_is_valid(last_told) then
    vim.api.nvim_buf_delete(last_told, { force = true })
  end
  last_told = M.scratch(lines)
  local window = M.split(last_told, #lines, false)
  vim.wo[window][0].wrap = true
  vim.wo[window][0].linebreak = true
  local wrapped = vim.api.nvim_win_text_height(window, {}).all
  vim.api.nvim_win_set_height(window, math.min(wrapped, math.floor(vim.o.lines / 2)))
end

--- On the command line if it fits there, and else in a window.
---@param message string
---@param level? integer
function M.say(message, level)
  message = "bnfls: " .. message
  if message:find("\n") or vim.fn.strdisplaywidth(message) > vim.v.echospace then
    return M.tell(M.lines(message))
  end
  -- A second message before the screen is drawn would stand below the first.
  vim.cmd.redraw()
  vim.notify(message, level)
end

return M
