package dev.tenon.workflow.finish;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.FrontMatter;
import dev.tenon.github.Address;
import dev.tenon.github.IssueRef;
import dev.tenon.os.Disk;
import dev.tenon.os.Lines;
import dev.tenon.os.Text;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.workflow.github.Inert;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tenon's part of a pull request's description. People's text before and after it stays. */
final class PullDescription {
  private static final String START = "<!-- tenon finish 1 -->";
  private static final String END = "<!-- /tenon -->";
  // GitHub takes 65,536 characters in all.
  private static final int LONGEST_REPORT = 20_000;
  private static final Pattern CLOSING =
      Pattern.compile(
          "(?i)\\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)(?=[\\s:*_]+(?:[\\w./-]*#\\d|GH-\\d|<?https?://))");

  private PullDescription() {}

  static String of(Work work, Clearance clearance, Address repository, List<Clash> clashes) {
    Subject subject = work.subject();
    var parts = new ArrayList<String>();
    parts.add(START);
    parts.add(
        inert(
            work,
            clearance.isForced()
                ? "**Finished by force.** " + clearance.forced()
                : "**Verdict: ready**, for commit "
                    + clearance.verdict().orElseThrow().commit()
                    + "."));
    parts.add(inert(work, Words.head(subject.plan().header().goal(), 3000)));
    parts.add(issues(subject, repository).map(issue -> "Closes " + issue).collect(joining("\n")));
    parts.add(
        inert(
            work,
            Words.head(
                subject.plan().tasks().stream()
                    .map(
                        task ->
                            "- "
                                + Words.oneLine(task.label())
                                + (task.status() == Status.DONE ? "" : " (" + task.status() + ")"))
                    .collect(joining("\n")),
                6000)));
    if (!clashes.isEmpty()) {
      parts.add(
          inert(
              work,
              "Another feature changed these requirements too, and both versions are kept: "
                  + Words.list(clashes.stream().map(clash -> Words.code(clash.id())).toList())
                  + "."));
    }
    Stream.of("verify.md", "review.md")
        .map(subject::document)
        .filter(Files::isRegularFile)
        .forEach(file -> parts.add(report(work, file)));
    parts.add(END);
    return parts.stream().filter(part -> !part.isBlank()).collect(joining("\n\n"));
  }

  /** A description with this evidence in the place of the earlier. */
  static String into(String description, String evidence) {
    int start = description.indexOf(START);
    int end = description.indexOf(END, Math.max(0, start));
    return start < 0 || end < 0
        ? (description + "\n\n" + evidence).strip()
        : description.substring(0, start) + evidence + description.substring(end + END.length());
  }

  private static String report(Work work, Path file) {
    String name = Disk.relative(work.project().root(), file);
    var lines = new Lines(Text.read(file, name).content(), name);
    String text =
        lines
            .between(FrontMatter.of(lines, name).bodyLine(), lines.count())
            .lines()
            .collect(joining("\n"))
            .strip();
    return "<details open><summary>"
        + file.getFileName()
        + "</summary>\n\n"
        + inert(work, Words.head(text, LONGEST_REPORT))
        + (text.length() > LONGEST_REPORT ? "\n\nThe rest is in " + Words.code(name) + "." : "")
        + "\n\n</details>";
  }

  /** Those of the plan's front matter, of its backlog entry and of its finished tasks. */
  private static Stream<String> issues(Subject subject, Address repository) {
    PlanFile plan = subject.file();
    List<String> own =
        subject.hasPlan() && plan.isNative()
            ? FrontMatter.of(new Lines(plan.files().text(), plan.name()), plan.name())
                .yaml()
                .strings("issue")
            : List.of();
    return Stream.concat(
            own.stream(),
            Stream.concat(subject.entry().stream(), subject.plan().having(Status.DONE).stream())
                .flatMap(task -> task.get(Field.ISSUE).stream()))
        .map(written -> written.strip().split("\\s", 2)[0])
        .flatMap(name -> IssueRef.parse(name.matches("\\d+") ? "#" + name : name).stream())
        .filter(ref -> ref.host() == null || ref.host().equals(repository.host()))
        .map(ref -> (ref.fits(repository) ? "" : ref.path()) + "#" + ref.number())
        .distinct();
  }

  /** It notifies nobody, and closes no issue that it happens to name. */
  private static String inert(Work work, String text) {
    return Inert.markdown(
        CLOSING
            .matcher(work.project().environment().secrets().asVariables(Words.printable(text)))
            .replaceAll("$0\u200B"));
  }
}
