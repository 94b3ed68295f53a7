package dev.tenon.delivery.finish;

import static java.util.stream.Collectors.joining;

import dev.tenon.delivery.issues.IssueTextEscaper;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.github.GitHubRepositoryAddress;
import dev.tenon.github.IssueRef;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Builds Tenon's part of a pull request's description. Text that people add before or after that
 * part is preserved.
 */
final class PullRequestBodyBuilder {
  private static final String START = "<!-- tenon finish 1 -->";
  private static final String FORCED = "**Finished by force.** ";

  /** A refresh finds this sentence again in the pull request, so do not reword it. */
  private static final String CLASHES =
      "Another feature changed these requirements too, and both versions are kept: ";

  private static final String END = "<!-- /tenon -->";
  // GitHub allows 65,536 characters for the whole description.
  private static final int LONGEST_REPORT = 20_000;
  private static final Pattern CLOSING =
      Pattern.compile(
          "(?i)\\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)(?=[\\s:*_]+(?:[\\w./-]*#\\d|GH-\\d|<?https?://))");

  private final TargetFeature scope;
  private final String tip;
  private final String base;

  /**
   * Describes the feature at the commit {@code tip}, for a pull request into the branch {@code
   * base}.
   */
  PullRequestBodyBuilder(TargetFeature scope, String tip, String base) {
    this.scope = scope;
    this.tip = tip;
    this.base = base;
  }

  String render(
      FinishPermission finishPermission,
      GitHubRepositoryAddress repository,
      List<RequirementConflict> clashes) {
    return render(
        finishPermission.isForced() ? FORCED + finishPermission.forced() : verdict(),
        repository,
        clashes.isEmpty()
            ? ""
            : CLASHES
                + Strings.list(clashes.stream().map(clash -> Strings.codeSpan(clash.id())).toList())
                + ".");
  }

  /** Returns the description with Tenon's part rewritten, or unchanged if it has no such part. */
  String refresh(String description, GitHubRepositoryAddress repository) {
    // Only `finish` knows the conflicts between requirements, so its sentence about them is kept.
    String clashes =
        description.lines().filter(line -> line.startsWith(CLASHES)).findFirst().orElse("");
    return description.contains(START)
        ? mergeInto(description, render(verdict(), repository, clashes))
        : description;
  }

  private String verdict() {
    return new VerificationVerdictStore(scope)
        .find(tip)
        .map(
            found ->
                "**Verdict: "
                    + (found.ready() ? "ready" : "not ready")
                    + "**, for commit "
                    + found.commit()
                    + (found.ready()
                        ? ""
                        : ": "
                            + Strings.head(
                                Strings.oneLine(String.join("; ", found.reasons())), 600))
                    + ".")
        .orElse("**Not verified.**");
  }

  private String render(String verdict, GitHubRepositoryAddress repository, String clashes) {
    var parts = new ArrayList<String>();
    parts.add(START);
    parts.add(escape(new PullRequestSummary(scope, tip, base).render(verdict)));
    parts.add(escape(clashes));
    parts.add(issues(scope, repository).map(issue -> "Closes " + issue).collect(joining("\n")));
    String goal = scope.plan().header().goal().strip();
    parts.add(
        goal.equals(PullRequestSummary.shortGoal(goal))
            ? ""
            : "## Goal\n\n" + escape(Strings.head(goal, 3000)));
    parts.add(scope.plan().tasks().isEmpty() ? "" : "## Tasks");
    parts.add(
        escape(
            Strings.head(
                scope.plan().tasks().stream()
                    .map(
                        task ->
                            "- "
                                + Strings.oneLine(task.label())
                                + (task.status() == TaskStatus.DONE
                                    ? ""
                                    : " (" + task.status() + ")"))
                    .collect(joining("\n")),
                6000)));
    Stream.of("verify.md", "review.md")
        .map(scope::document)
        .filter(Files::isRegularFile)
        .forEach(file -> parts.add(report(file)));
    parts.add(END);
    return parts.stream().filter(part -> !part.isBlank()).collect(joining("\n\n"));
  }

  /** Replaces Tenon's part of the description with {@code evidence}, or appends it if absent. */
  static String mergeInto(String description, String evidence) {
    int start = description.indexOf(START);
    int end = description.indexOf(END, Math.max(0, start));
    return start < 0 || end < 0
        ? (description + "\n\n" + evidence).strip()
        : description.substring(0, start) + evidence + description.substring(end + END.length());
  }

  private String report(Path file) {
    String name = FileOperations.relative(scope.project().root(), file);
    String text =
        FrontMatter.body(TextFile.read(file, name).content(), name)
            .lines()
            .collect(joining("\n"))
            .strip();
    return "<details><summary>"
        + file.getFileName()
        + "</summary>\n\n"
        + escape(Strings.head(text, LONGEST_REPORT))
        + (text.length() > LONGEST_REPORT
            ? "\n\nThe rest is in " + Strings.codeSpan(name) + "."
            : "")
        + "\n\n</details>";
  }

  /** Returns the issues of the plan's front matter, its backlog entry and its finished tasks. */
  private static Stream<String> issues(TargetFeature scope, GitHubRepositoryAddress repository) {
    PlanFile plan = scope.file();
    List<String> own =
        scope.hasPlan() && plan.isNative()
            ? FrontMatter.of(new TextLines(plan.files().text(), plan.name()), plan.name())
                .yaml()
                .strings("issue")
            : List.of();
    return Stream.concat(
            own.stream(),
            Stream.concat(
                    scope.backlogEntry().stream(),
                    scope.plan().tasksWithStatus(TaskStatus.DONE).stream())
                .flatMap(task -> task.get(TaskField.ISSUE).stream()))
        .flatMap(written -> IssueRef.parseField(written).stream())
        .filter(ref -> ref.host() == null || ref.host().equals(repository.host()))
        .map(ref -> (ref.matches(repository) ? "" : ref.path()) + "#" + ref.number())
        .distinct();
  }

  /** Escapes text so that it notifies nobody and closes no issue that it happens to mention. */
  private String escape(String text) {
    return IssueTextEscaper.markdown(
        CLOSING
            .matcher(
                scope
                    .project()
                    .environment()
                    .secrets()
                    .replaceWithVariables(Strings.printable(text)))
            .replaceAll("$0\u200B"));
  }
}
