-- Sends the requests in a file, over and over. A line has a method, a path and a body, with tabs between them.
-- In a line, {unique} becomes a number that no earlier request of this run had.
local lines, position, count = {}, 0, 0

local function render(line)
  local method, path, body = line:match("([^\t]*)\t([^\t]*)\t(.*)")
  if body == "" then return wrk.format(method, path) end
  return wrk.format(method, path, { ["Content-Type"] = "application/vnd.schemaregistry.v1+json" }, body)
end

function init(args)
  for line in io.lines(args[1]) do
    table.insert(lines, { text = line, fixed = not line:find("{unique}", 1, true) and render(line) })
  end
end

function request()
  position, count = position % #lines + 1, count + 1
  local line = lines[position]
  return line.fixed or render((line.text:gsub("{unique}", count)))
end

function done(summary, latency)
  local failures = 0
  for _, number in pairs(summary.errors) do failures = failures + number end
  print(summary.requests, summary.duration, latency:percentile(50), latency:percentile(99), failures)
end
