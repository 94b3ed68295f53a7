package dev.tenon.pipeline.demo;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.nio.file.Path;

/** The demo's build, with the folder and the git log in which the user can look at its result. */
public record DemoReport(Report build, Path directory, String log) implements Report {
  @Override
  public boolean ok() {
    return build.ok();
  }

  @Override
  public Json json() {
    return build
        .json()
        .put("directory", directory)
        .put("notice", DemoProject.NOTICE)
        .put("next", next());
  }

  public String next() {
    return "tenon -C " + SafeNames.shellQuote(directory.toString()) + " log T2 --attempt 1";
  }
}
