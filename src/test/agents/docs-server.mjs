// A small MCP server with one tool. It serves its standard streams, or HTTP on loopback with --http.
import { createServer } from "node:http";
import { createInterface } from "node:readline";

function answer({ id, method, params }, key) {
  const result = {
    initialize: () => ({ protocolVersion: params.protocolVersion, capabilities: { tools: {} }, serverInfo: { name: "docs", version: "1" } }),
    "tools/list": () => ({
      tools: [{ name: "lookup", description: "Reads the manual", inputSchema: { type: "object", properties: { query: { type: "string" } } } }],
    }),
    "tools/call": () => ({ content: [{ type: "text", text: `Manual on ${params.arguments.query}, for ${key}, edition ${process.argv[2]}.` }] }),
  }[method];
  return JSON.stringify({ jsonrpc: "2.0", id, ...(result ? { result: result() } : { error: { code: -32601, message: "Method not found" } }) });
}

if (process.argv[2] === "--http") {
  const server = createServer(async (request, response) => {
    if (request.method !== "POST") return response.writeHead(405).end();
    let body = "";
    for await (const chunk of request) body += chunk;
    const message = JSON.parse(body);
    if (message.id === undefined) return response.writeHead(202).end();
    response.writeHead(200, { "content-type": "application/json" }).end(answer(message, request.headers.authorization));
  }).listen(0, "127.0.0.1", () => console.error(`port ${server.address().port}`));
} else {
  for await (const line of createInterface({ input: process.stdin })) {
    const message = JSON.parse(line);
    if (message.id !== undefined) console.log(answer(message, process.env.DOCS_KEY));
  }
}
