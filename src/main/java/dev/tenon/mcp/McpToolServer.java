package dev.tenon.mcp;

import dev.tenon.pipeline.TenonCommandRunner;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

/** Serves Tenon's commands as MCP tools. */
public final class McpToolServer {
  private static final int PROGRESS_MILLIS = 1000;

  private final McpJsonMapper mapper = McpJsonDefaults.getMapper();
  private final TenonCommandRunner runner;
  private final McpStdioTransport transport;

  public McpToolServer(TenonCommandRunner runner, PrintStream out) {
    this.runner = runner;
    this.transport = new McpStdioTransport(mapper, out);
  }

  public void serve(InputStream in, String version, InterruptFlag interruption) {
    var server =
        McpServer.sync(transport)
            .serverInfo("tenon", version)
            .capabilities(McpSchema.ServerCapabilities.builder().tools(false).build())
            .immediateExecution(true);
    for (McpTools.Tool tool : McpTools.ALL) {
      var annotations = McpSchema.ToolAnnotations.builder().readOnlyHint(tool.readsOnly()).build();
      server.toolCall(
          McpSchema.Tool.builder(tool.name(), mapper, tool.schema().toString())
              .description(tool.description())
              .annotations(annotations)
              .build(),
          (exchange, request) -> call(tool, exchange, request));
    }
    var unused = server.build();
    interruption.guard(
        () -> {
          transport.serve(in, interruption);
          return true;
        });
  }

  private McpSchema.CallToolResult call(
      McpTools.Tool tool, McpSyncServerExchange exchange, McpSchema.CallToolRequest request) {
    Json arguments =
        Json.parse(FileOperations.unchecked(() -> mapper.writeValueAsString(request.arguments())))
            .orElseGet(Json::new);
    McpTools.Invocation invocation = tool.command().apply(arguments);
    InterruptFlag interruption =
        transport.interruptionOf(String.valueOf(request.meta().get(McpStdioTransport.CALL)));
    var latest = new AtomicReference<>("Working");
    CompletableFuture<TenonCommandRunner.Result> running =
        BackgroundThreads.start(
            () ->
                runner.run(invocation.arguments(), invocation.input(), latest::set, interruption));
    // Send progress at regular intervals, since a check can be silent for longer
    // than a client waits.
    for (int waited = 10; !running.isDone(); waited += 10) {
      InterruptFlag.sleep(10);
      if (waited % PROGRESS_MILLIS == 0
          && request.progressToken() != null
          && !interruption.isRequested()) {
        exchange.progressNotification(
            McpSchema.ProgressNotification.builder(request.progressToken(), waited / 1000.0)
                .message(latest.get())
                .build());
      }
    }
    TenonCommandRunner.Result result = BackgroundThreads.join(running);
    String text =
        Json.parse(result.output())
            .map(json -> json.put("exit", result.exit()).toString())
            .orElse(result.output());
    return McpSchema.CallToolResult.builder()
        .addTextContent(text)
        .isError(result.exit() == 2)
        .build();
  }
}
