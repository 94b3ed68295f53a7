package dev.tenon.pipeline.build;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.stream.Stream;

/** The result of {@code build --next} when every backlog entry and workstream is closed. */
public record NothingToBuildReport() implements Report {
  @Override
  public Json json() {
    Json json = new Json().put("ok", true).put("finished", true);
    Stream.of("done", "failed", "blocked", "unchecked").forEach(list -> json.put(list, List.of()));
    return json;
  }
}
