local market = vim.api.nvim_get_current_buf()

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

-- The market's lenses and diagnostics, and the text of every window.
local function screen()
  local pieces = {}
  for _, namespace in pairs(vim.api.nvim_get_namespaces()) do
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(market, namespace, 0, -1, { details = true })) do
      for _, chunk in ipairs(mark[4].virt_text or {}) do table.insert(pieces, chunk[1]) end
    end
  end
  for _, fault in ipairs(vim.diagnostic.get(market)) do table.insert(pieces, fault.message) end
  for _, window in ipairs(vim.api.nvim_list_wins()) do table.insert(pieces, text_of(vim.api.nvim_win_get_buf(window))) end
  return table.concat(pieces, '\n')
end

local function see(text)
  assert(vim.wait(20000, function() return screen():find(text, 1, true) ~= nil end, 20), 'never saw ' .. text .. ' in\n' .. screen())
end

local function run_lens(line, title)
  vim.ui.select = function(choices, options, choose)
    for _, choice in ipairs(choices) do
      if options.format_item(choice) == title then return choose(choice) end
    end
  end
  vim.cmd('normal ' .. line .. [[G\l]])
end

local ok, failure = pcall(function()
  see('will be exact')
  run_lens(1, 'Compute prices')
  see('Welfare 13.0 of 13.4 (97%)')
  vim.cmd('normal K')
  see('Shares are of the optimum')
  vim.fn.inputlist = function(lines)
    for _, line in ipairs(lines) do
      if line:find('Insert prices', 1, true) then return tonumber(line:match('%d+')) end
    end
    return 1
  end
  run_lens(2, 'More…')
  see('prices saved_log_log { north: 2.875')
  vim.cmd([[%s/east}: 4/east}: 9/]])
  see('are complements')
  see('stale: Welfare')
end)
print(ok and 'walked through' or failure)
vim.cmd(ok and 'qall!' or 'cquit')
