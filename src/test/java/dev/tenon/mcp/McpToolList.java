package dev.tenon.mcp;

import dev.tenon.system.Json;
import java.util.List;

/** The MCP tools, for tests of other packages. */
public final class McpToolList {
  private McpToolList() {}

  public static List<Json> schemas() {
    return Json.lazyList(
        McpTools.ALL, tool -> new Json().put("name", tool.name()).put("input", tool.schema()));
  }
}
