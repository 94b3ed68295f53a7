package dev.tenon.planning.merge;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;

/**
 * The result of the merge driver. If {@code merged} is false, our version of the file is unchanged,
 * and the driver command falls back to git's own merge.
 */
public record MergeDriverReport(String plan, boolean merged, boolean ok, List<String> notes)
    implements Report {

  @Override
  public Json json() {
    return new Json().put("ok", ok).put("plan", plan).put("merged", merged).put("notes", notes);
  }
}
