package dev.tenon.verification.verify;

import dev.tenon.feature.RepairSource;
import dev.tenon.feature.Scenario;
import dev.tenon.model.TaskField;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.verification.repair.RepairRunner;
import dev.tenon.verification.scenario.AppServerConfig;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A check or a stored scenario of an earlier feature, and how it stands on the verified tree.
 *
 * @param localId its id within that feature: a task's or a scenario's. A task's second check is
 *     T1/2
 * @param steps its command, or the scenario's steps
 * @param scenario null for a check
 * @param replaceable how to name its requirement in a {@code (replaces …)} mark, or ""
 * @param detail how it failed, or why it was not run
 */
@StoredAs("EarlierCheck")
public record EarlierCheck(
    String feature,
    String localId,
    String title,
    List<String> steps,
    @Nullable Scenario scenario,
    String replaceable,
    Result result,
    String detail,
    boolean reused) {
  @StoredAs("Result")
  public enum Result {
    /** It is still to be run. */
    DUE,
    PASSED,
    FAILED,
    /** A later feature has replaced a requirement that it covers. */
    REPLACED,
    RETIRED,
    /** It needs a person or a missing tool, or it was known to fail already. */
    SKIPPED
  }

  public String id() {
    return feature + "/" + localId;
  }

  EarlierCheck with(Result newResult, String newDetail) {
    return new EarlierCheck(
        feature, localId, title, steps, scenario, replaceable, newResult, newDetail, false);
  }

  EarlierCheck passed(boolean wasReused) {
    return new EarlierCheck(
        feature, localId, title, steps, scenario, replaceable, Result.PASSED, "", wasReused);
  }

  boolean isDue() {
    return result == Result.DUE;
  }

  boolean failed() {
    return result == Result.FAILED;
  }

  public String label() {
    return scenario == null
        ? "check " + Strings.code(Strings.oneLine(steps.get(0)))
        : "scenario \"" + title + "\"";
  }

  /** Why the feature is not ready, if it has failed. */
  String reason() {
    return id()
        + " is a regression: the "
        + label()
        + " of the earlier feature "
        + feature
        + " fails";
  }

  /** What the user can do if it fails and the code is right. */
  String advice() {
    return "If "
        + id()
        + " is meant to fail now, "
        + (replaceable.isEmpty()
            ? ""
            : "write `(replaces "
                + replaceable
                + ")` after the requirement that takes its place, or ")
        + "retire it with `tenon verify --retire "
        + SafeNames.quoted(id())
        + " --reason WHY`.";
  }

  VerificationFailure failure() {
    String headline = "The " + label() + " of the earlier feature " + feature + " fails";
    // A task can name only its own feature's scenarios, so the next verification judges one that
    // needs a server.
    List<String> checks =
        scenario != null && AppServerConfig.isNeededBy(scenario) ? List.of() : steps;
    return new VerificationFailure(
        VerificationFailure.Kind.REGRESSION,
        id(),
        headline,
        scenario == null ? title : scenario.expected(),
        detail,
        List.of(),
        new RepairRunner.Repair(
            RepairSource.verify(id()).text(),
            RepairRunner.title("Mend " + id() + ": " + title, "Make " + id() + " pass again"),
            Map.of(TaskField.CHECK, checks),
            MarkdownEscaper.written(headline)
                + ". Make it pass again, and keep what this feature does. It runs:\n\n"
                + Strings.fenced(String.join("\n", steps))
                + "\n\n"
                + Strings.fenced(detail)));
  }

  Json json() {
    return new Json()
        .put("id", id())
        .put("feature", feature)
        .put("kind", scenario == null ? "check" : "scenario")
        .put("title", title)
        .put("steps", steps)
        .put("status", EnumNames.word(result))
        .put("detail", detail)
        .put("reused", reused);
  }
}
