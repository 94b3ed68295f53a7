package dev.tenon.discovery.fromcode;

import dev.tenon.model.PlanProblem;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Says that the living specs which were written from code are out of date.
 *
 * @param file the name of the record with which the code was compared
 * @param changed the names of the files whose code has changed since
 */
public record StaleCodeSpecs(String file, List<String> changed) {
  private static final String COMMAND = "tenon spec --from-code";
  private static final int MOST_NAMED = 3;

  /** Compares the code with the record of {@code spec --from-code}, if the project has one. */
  public static Optional<StaleCodeSpecs> find(Project project) {
    Path record = CodeBaseline.file(project);
    if (!Files.exists(record) || project.findRepository().isEmpty()) {
      return Optional.empty();
    }
    try {
      List<String> changed =
          new CodeChangeFinder(new CodeSnapshot(project), CodeBaseline.read(project))
              .changed().stream().map(each -> project.displayPathFromRoot(each.path())).toList();
      return changed.isEmpty()
          ? Optional.empty()
          : Optional.of(new StaleCodeSpecs(project.displayPath(record), changed));
    } catch (InputException unreadable) {
      // `spec --from-code` reports a broken record, and other commands can do without it.
      return Optional.empty();
    }
  }

  /** Warns only when a flow starts, because the work of the flow itself changes the code too. */
  public static void warnOnce(WorkflowContext context) {
    if (Files.exists(CodeBaseline.file(context.project()))) {
      var unused =
          context
              .flow()
              .once(
                  "stale-specs",
                  Boolean.class,
                  () -> {
                    find(context.project())
                        .ifPresent(stale -> context.listener().note(stale.warning()));
                    return true;
                  });
    }
  }

  private String cause() {
    return "the code in "
        + (changed.size() > MOST_NAMED
            ? changed.get(0) + " and " + Strings.count(changed.size() - 1, "other file")
            : Strings.list(changed))
        + " has changed since the living specs were written from it";
  }

  private static String remedy() {
    return "update them with `" + COMMAND + "`";
  }

  public String warning() {
    return "warning: " + cause() + "; " + remedy() + ".";
  }

  public PlanProblem problem() {
    return PlanProblem.warning(1, ErrorCode.OUTDATED, List.of(), cause(), remedy()).inFile(file);
  }

  public Json json() {
    return new Json()
        .put("file", file)
        .put("sources", changed)
        .put("message", cause())
        .put("renew", COMMAND);
  }
}
