package dev.tenon.verification.verify;

import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.Scenario;
import dev.tenon.model.TaskField;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.verification.repair.RepairTaskRunner;
import dev.tenon.verification.scenario.AppServerConfig;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A check or stored scenario of an earlier feature, and its result on the verified tree.
 *
 * @param localId the id of its task or scenario in that feature. A task's second check is T1/2.
 * @param steps the check's command, or the scenario's steps
 * @param scenario the scenario, or null for a check
 * @param replaceable the id to write in a {@code (replaces …)} marker for its requirement, or ""
 * @param detail how it failed, or why it was not run
 */
@StoredAs("EarlierCheck")
public record EarlierFeatureCheck(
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
    /** The check has not been run yet. */
    DUE,
    PASSED,
    FAILED,
    /** A later feature has replaced a requirement that the check covers. */
    REPLACED,
    RETIRED,
    /** The check needs a person or a missing tool, or was already known to fail. */
    SKIPPED
  }

  public String id() {
    return feature + "/" + localId;
  }

  EarlierFeatureCheck with(Result newResult, String newDetail) {
    return new EarlierFeatureCheck(
        feature, localId, title, steps, scenario, replaceable, newResult, newDetail, false);
  }

  EarlierFeatureCheck passed(boolean wasReused) {
    return new EarlierFeatureCheck(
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
        ? "check " + Strings.oneLineCodeSpan(steps.get(0))
        : "scenario \"" + title + "\"";
  }

  /** Returns the reason for a "not ready" verdict, for a check that has failed. */
  String reason() {
    return id()
        + " is a regression: the "
        + label()
        + " of the earlier feature "
        + feature
        + " fails";
  }

  /** Tells the user what to do if the check fails although the code is correct. */
  String advice() {
    return "If "
        + id()
        + " is meant to fail now, "
        + (replaceable.isEmpty()
            ? ""
            : "write `(replaces " + replaceable + ")` after the requirement that replaces it, or ")
        + "retire it with `tenon verify --retire "
        + SafeNames.shellQuote(id())
        + " --reason WHY`.";
  }

  VerificationFailure failure() {
    String headline = "The " + label() + " of the earlier feature " + feature + " fails";
    // A task can name only the scenarios of its own feature. A scenario that needs a server
    // therefore gives the repair no check, and the next verification runs it instead.
    List<String> checks =
        scenario != null && AppServerConfig.isNeededBy(scenario) ? List.of() : steps;
    return new VerificationFailure(
        VerificationFailure.Kind.REGRESSION,
        id(),
        headline,
        scenario == null ? title : scenario.expected(),
        detail,
        List.of(),
        new RepairTaskRunner.Repair(
            RepairTaskOrigin.verify(id()).text(),
            RepairTaskRunner.title("Fix " + id() + ": " + title, "Make " + id() + " pass again"),
            Map.of(TaskField.CHECK, checks),
            MarkdownEscaper.escape(headline)
                + ". Make it pass again, and keep what this feature does. It runs:\n\n"
                + Strings.codeBlock(String.join("\n", steps))
                + "\n\n"
                + Strings.codeBlock(detail)));
  }

  Json json() {
    return new Json()
        .put("id", id())
        .put("feature", feature)
        .put("kind", scenario == null ? "check" : "scenario")
        .put("title", title)
        .put("steps", steps)
        .put("status", EnumNames.lowerCaseName(result))
        .put("detail", detail)
        .put("reused", reused);
  }
}
