package dev.tenon.board;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;

/** The address at which the board is being served. */
public record BoardAddressReport(String url) implements Report {
  @Override
  public Json json() {
    return new Json().put("url", url);
  }
}
