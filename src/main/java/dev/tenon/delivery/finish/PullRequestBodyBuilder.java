package dev.tenon.delivery.finish;

import static java.util.stream.Collectors.joining;

import dev.tenon.delivery.issues.IssueTextEscaper;
import dev.tenon.feature.TargetFeature;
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
  private static final String END = "<!-- /tenon -->";
  // GitHub allows 65,536 characters for the whole description.
  private static final int LONGEST_REPORT = 20_000;
  private static final Pattern CLOSING =
      Pattern.compile(
          "(?i)\\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)(?=[\\s:*_]+(?:[\\w./-]*#\\d|GH-\\d|<?https?://))");

  private PullRequestBodyBuilder() {}

  static String render(
      FeatureAndBaseBranches branchState,
      FinishPermission finishPermission,
      GitHubRepositoryAddress repository,
      List<RequirementConflict> clashes) {
    TargetFeature scope = branchState.scope();
    var parts = new ArrayList<String>();
    parts.add(START);
    parts.add(
        escape(
            branchState,
            finishPermission.isForced()
                ? "**Finished by force.** " + finishPermission.forced()
                : "**Verdict: ready**, for commit "
                    + finishPermission.verdict().orElseThrow().commit()
                    + "."));
    parts.add(escape(branchState, Strings.head(scope.plan().header().goal(), 3000)));
    parts.add(issues(scope, repository).map(issue -> "Closes " + issue).collect(joining("\n")));
    parts.add(
        escape(
            branchState,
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
    if (!clashes.isEmpty()) {
      parts.add(
          escape(
              branchState,
              "Another feature changed these requirements too, and both versions are kept: "
                  + Strings.list(
                      clashes.stream()
                          .map(requirementConflict -> Strings.codeSpan(requirementConflict.id()))
                          .toList())
                  + "."));
    }
    Stream.of("verify.md", "review.md")
        .map(scope::document)
        .filter(Files::isRegularFile)
        .forEach(file -> parts.add(report(branchState, file)));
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

  private static String report(FeatureAndBaseBranches branchState, Path file) {
    String name = FileOperations.relative(branchState.project().root(), file);
    String text =
        FrontMatter.body(TextFile.read(file, name).content(), name)
            .lines()
            .collect(joining("\n"))
            .strip();
    return "<details open><summary>"
        + file.getFileName()
        + "</summary>\n\n"
        + escape(branchState, Strings.head(text, LONGEST_REPORT))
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
  private static String escape(FeatureAndBaseBranches branchState, String text) {
    return IssueTextEscaper.markdown(
        CLOSING
            .matcher(
                branchState
                    .project()
                    .environment()
                    .secrets()
                    .replaceWithVariables(Strings.printable(text)))
            .replaceAll("$0\u200B"));
  }
}
