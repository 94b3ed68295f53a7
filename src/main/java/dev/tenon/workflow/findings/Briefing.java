package dev.tenon.workflow.findings;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Client;
import dev.tenon.format.Background;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Text;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Knowledge;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What reviewers are told besides the diff. It is read once, so that a prompt stays the same. */
@StoredAs("Briefing")
public record Briefing(
    String intent,
    boolean whole,
    String rules,
    String conventions,
    String guide,
    String earlier,
    @Nullable String request) {
  private static final Pattern SAYS_NOTHING =
      Pattern.compile("(?i)[\\s\\p{Punct}]*+(?:none|nothing|n/a|tbd|todo)?[\\s\\p{Punct}]*+");
  private static final int LONGEST = 16_000;
  private static final int LONGEST_TASK = 1000;
  private static final List<String> CONVENTIONS =
      Stream.concat(Client.instructionFiles(), Stream.of("CONTRIBUTING.md")).toList();

  /**
   * {@code tasks} are those that the diff is meant to do, and {@code whole} says that it is all of
   * the work.
   */
  public static Briefing of(
      Subject subject, Diff diff, List<Task> tasks, boolean whole, List<Finding> earlier) {
    var knowledge = new Knowledge(subject.project());
    return new Briefing(
        intent(subject, diff.span(), tasks),
        whole,
        knowledge.rules(diff.files()),
        conventions(subject.project(), knowledge),
        knowledge.guide("review"),
        earlier.stream()
            .filter(finding -> finding.state() != Finding.State.FIXED)
            .map(Finding::label)
            .collect(joining("\n")),
        request(subject, diff.span()));
  }

  /** A branch that is not checked out may have a request of its own. */
  private static String request(Subject subject, Span span) {
    Project project = subject.project();
    String here = subject.request();
    return here.isBlank()
        ? Locator.read(
                project,
                span.head(),
                Disk.relative(project.root(), subject.document(NativeFormat.REQUEST)))
            .orElse("")
        : here;
  }

  private static String intent(Subject subject, Span span, List<Task> tasks) {
    Project project = subject.project();
    var parts = new ArrayList<String>();
    parts.add(
        titled(
            "Requirements",
            Requirements.of(subject).all().stream()
                .map(one -> ("- " + one.id() + " " + one.text() + "\n" + one.detail()).strip())
                .collect(joining("\n"))));
    if (subject.hasPlan()) {
      parts.add(0, titled(subject.title(), subject.plan().header().goal()));
      var sections = new Sections(text(project, subject.file().path()));
      Stream.of(Sections.APPROACH, Sections.DECISIONS, Sections.NOT_BUILDING, Sections.RISKS)
          .forEach(name -> parts.add(titled(name, sections.get(name))));
      parts.add(titled("Tasks", tasks.stream().map(Briefing::task).collect(joining("\n"))));
    } else {
      // A branch that is not checked out may have a plan of its own.
      for (String name : List.of("spec.md", "plan.md")) {
        String path = Disk.relative(project.root(), subject.document(name));
        parts.add(document(path, Locator.read(project, span.head(), path).orElse("")));
      }
    }
    if (!subject.isRunByTenon()) {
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
                      span.base() + ".." + span.head(),
                      "--")
                  .orElse("")));
    }
    return joined(parts.stream());
  }

  private static String task(Task task) {
    return ("- "
            + task.label()
            + (task.status() == Status.SKIPPED || task.status() == Status.CANCELLED
                ? " (" + task.status() + ")"
                : "")
            + (task.all(Field.COVERS).isEmpty()
                ? ""
                : ", covers " + String.join(", ", task.all(Field.COVERS)))
            + "\n  "
            + Words.head(Words.oneLine(task.description()), LONGEST_TASK))
        .strip();
  }

  /** They come from the checkout, so that a branch does not set the rules that it is judged by. */
  private static String conventions(Project project, Knowledge knowledge) {
    Stream<Path> files =
        Stream.concat(
            knowledge.documents().stream().map(Background::file),
            CONVENTIONS.stream().map(project.root()::resolve));
    return joined(
        files
            .map(Disk::real)
            .distinct()
            .map(file -> document(Disk.relative(project.root(), file), text(project, file))));
  }

  private static String text(Project project, Path file) {
    return Files.isRegularFile(file) && project.gitPath(file).isPresent()
        ? Text.read(file, project.shown(file)).content()
        : "";
  }

  private static String document(String path, String text) {
    return titled(
        path,
        text.length() <= LONGEST ? text : Words.head(text, LONGEST) + "\n(The file has the rest.)");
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
