package dev.tenon.workflow.backlog;

import dev.tenon.os.Json;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.plan.ListReport;

/** A backlog, and what the concept has changed in it. */
record BacklogReport(ListReport list, Genre genre, boolean byModel, Changes changes)
    implements Report {
  @Override
  public Json json() {
    Json json = list.json().put("kind", genre).put("by", byModel ? "model" : "outline");
    changes.byKind().forEach(json::put);
    return json.put("flagged", changes.flagged().keySet());
  }

  @Override
  public void describe(Page page) {
    list.describe(page, changes::describe);
  }
}
