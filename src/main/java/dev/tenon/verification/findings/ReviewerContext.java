package dev.tenon.verification.findings;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.FeatureDesignReader;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The background that reviewers get in addition to the diff. It is read once and journalled, so
 * that the prompts stay the same when a flow resumes.
 */
@StoredAs("Briefing")
public record ReviewerContext(
    String intent,
    boolean whole,
    String rules,
    String conventions,
    String guide,
    String earlier,
    @Nullable String request,
    @Nullable String decisions) {
  private static final Pattern SAYS_NOTHING =
      Pattern.compile("(?i)[\\s\\p{Punct}]*+(?:none|nothing|n/a|tbd|todo)?[\\s\\p{Punct}]*+");
  private static final int LONGEST = 16_000;
  private static final int LONGEST_TASK = 1000;
  private static final List<String> CONVENTIONS =
      Stream.concat(AgentFileLayout.instructionFiles(), Stream.of("CONTRIBUTING.md")).toList();

  /**
   * Collects the background. {@code tasks} are the tasks that the diff should implement, and {@code
   * whole} says whether the diff is all of the feature's work.
   */
  public static ReviewerContext of(
      TargetFeature scope,
      ChunkedReviewDiff diff,
      List<Task> tasks,
      boolean whole,
      List<ReviewFinding> earlier) {
    var projectDocuments = new ProjectPromptContextReader(scope.project());
    return new ReviewerContext(
        intent(scope, diff.range(), tasks),
        whole,
        projectDocuments.rules(diff.files()),
        conventions(scope.project(), projectDocuments),
        projectDocuments.guide("review"),
        earlier.stream()
            .filter(finding -> finding.state() != ReviewFinding.State.FIXED)
            .map(ReviewFinding::label)
            .collect(joining("\n")),
        request(scope, diff.range()),
        scope.decisions().promptForWork(scope.project()));
  }

  /**
   * Reads the user's request from the checkout, or else from the reviewed commit, which may be on
   * another branch.
   */
  private static String request(TargetFeature scope, CommitRange range) {
    Project project = scope.project();
    String here = scope.userRequest();
    return here.isBlank()
        ? FindingLocator.read(
                project,
                range.head(),
                FileOperations.relative(project.root(), scope.document(NativePlanFormat.REQUEST)))
            .orElse("")
        : here;
  }

  private static String intent(TargetFeature scope, CommitRange range, List<Task> tasks) {
    Project project = scope.project();
    var parts = new ArrayList<String>();
    parts.add(
        titled(
            "Requirements",
            FeatureRequirements.of(scope).all().stream()
                .map(one -> ("- " + one.id() + " " + one.text() + "\n" + one.detail()).strip())
                .collect(joining("\n"))));
    if (scope.hasPlan()) {
      parts.add(0, titled(scope.title(), scope.plan().header().goal()));
      var sections = new PlanSections(text(project, scope.file().path()));
      Stream.of(
              PlanSections.APPROACH,
              PlanSections.DECISIONS,
              PlanSections.NOT_BUILDING,
              PlanSections.RISKS)
          .forEach(name -> parts.add(titled(name, sections.get(name))));
      parts.add(titled("Tasks", tasks.stream().map(ReviewerContext::task).collect(joining("\n"))));
    } else {
      // The reviewed branch may have a spec and a plan that are not in the checkout.
      for (String name : List.of("spec.md", "plan.md")) {
        String path = FileOperations.relative(project.root(), scope.document(name));
        parts.add(document(path, FindingLocator.read(project, range.head(), path).orElse("")));
      }
    }
    parts.add(document("The design", FeatureDesignReader.read(scope)));
    if (!scope.isRunByTenon()) {
      parts.add(
          titled(
              "Commits",
              project
                  .repository()
                  .git()
                  .find(
                      "log",
                      "-50",
                      "--no-show-signature",
                      "--format=- %s",
                      range.base() + ".." + range.head(),
                      "--")
                  .orElse("")));
    }
    return joined(parts.stream());
  }

  private static String task(Task task) {
    return ("- "
            + task.label()
            + (task.status() == TaskStatus.SKIPPED || task.status() == TaskStatus.CANCELLED
                ? " (" + task.status() + ")"
                : "")
            + (task.all(TaskField.COVERS).isEmpty()
                ? ""
                : ", covers " + String.join(", ", task.all(TaskField.COVERS)))
            + "\n  "
            + Strings.head(Strings.oneLine(task.description()), LONGEST_TASK))
        .strip();
  }

  /**
   * Reads the project's conventions from the checkout, so that a reviewed branch cannot set the
   * rules that it is judged by.
   */
  private static String conventions(Project project, ProjectPromptContextReader projectDocuments) {
    var seen = new HashSet<Path>();
    return joined(
        Stream.concat(
                projectDocuments.wholeDocuments().stream(),
                CONVENTIONS.stream()
                    .map(project.root()::resolve)
                    .map(file -> new BackgroundDocument(file, text(project, file))))
            .filter(one -> seen.add(FileOperations.realPath(one.file())))
            .map(
                one ->
                    document(
                        FileOperations.relative(
                            project.root(), FileOperations.realPath(one.file())),
                        one.text())));
  }

  private static String text(Project project, Path file) {
    return Files.isRegularFile(file) && project.gitPath(file).isPresent()
        ? TextFile.read(file, project.displayPath(file)).content()
        : "";
  }

  private static String document(String path, String text) {
    return titled(
        path,
        text.length() <= LONGEST
            ? text
            : Strings.head(text, LONGEST) + "\n(The rest is in the file.)");
  }

  private static String titled(String title, String text) {
    boolean empty =
        text.lines()
            .allMatch(line -> line.matches("#+ .*") || SAYS_NOTHING.matcher(line).matches());
    return empty ? "" : "# " + title + "\n" + text.strip();
  }

  private static String joined(Stream<String> parts) {
    return parts.filter(part -> !part.isEmpty()).collect(joining("\n\n"));
  }
}
