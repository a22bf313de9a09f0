-- Edits a.yaml as a user would. Any step that does not happen ends Neovim with an error.

local function await(what, has_happened)
  assert(vim.wait(30000, has_happened, 10), 'timed out waiting for ' .. what)
end

vim.cmd('filetype on')
vim.cmd.edit('a.yaml')
await('a diagnostic', function() return #vim.diagnostic.get(0) == 1 end)
local problem = vim.diagnostic.get(0)[1]
assert(problem.lnum == 1 and problem.col == 11 and problem.message:find('did you mean `always`'), vim.inspect(problem))

vim.api.nvim_win_set_cursor(0, { 2, 12 })
vim.lsp.buf.code_action({ apply = true })
await('the fix', function() return #vim.diagnostic.get(0) == 0 end)

vim.api.nvim_buf_set_lines(0, 2, 2, true, { 'ret' })
local buffer = vim.api.nvim_get_current_buf()
local client = vim.lsp.get_clients({ bufnr = buffer })[1]
local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 3 } }
local items = client:request_sync('textDocument/completion', place, 30000, buffer).result
assert(#items == 1, vim.inspect(items))
vim.lsp.util.apply_text_edits({ items[1].textEdit }, buffer, client.offset_encoding)
vim.api.nvim_buf_set_text(0, 2, -1, 2, -1, { '3' })

vim.lsp.buf.format({ timeout_ms = 30000 })
vim.cmd.write()
