package dev.tenon.planning.backlog;

import dev.tenon.planning.plan.BacklogOrWorkstreamsReport;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;

/** The result of {@code tenon backlog}: the backlog, and what changed in it. */
public record BacklogReport(
    BacklogOrWorkstreamsReport list,
    ProductKind productKind,
    boolean byModel,
    BacklogChanges changes)
    implements Report {
  @Override
  public Json json() {
    Json json = list.json().put("kind", productKind).put("by", byModel ? "model" : "outline");
    changes.byKind().forEach(json::put);
    return json.put("flagged", changes.cancelledNeeds().keySet());
  }
}
