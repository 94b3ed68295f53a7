package dev.tenon.workflow.scope;

import dev.tenon.format.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.Text;
import dev.tenon.plan.Requirement;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What a subject must do, from the richest source that it has.
 *
 * @param source the path of the document, from the project's root; empty if there is none
 */
public record Requirements(Origin origin, String source, List<Stated> all) {
  /** The sources, richest first. */
  public enum Origin {
    SPEC,
    PLAN,
    BACKLOG,
    NONE
  }

  /**
   * One requirement.
   *
   * @param detail its acceptance criteria or scenarios, as written; perhaps empty
   */
  public record Stated(String id, String text, String detail, String file, int line) {}

  /** A backlog entry counts as one requirement, under the entry's id. */
  public static Requirements of(Subject subject) {
    return in(subject, subject.document("spec.md"), Origin.SPEC)
        .or(() -> in(subject, subject.file().path(), Origin.PLAN))
        .or(
            () ->
                subject
                    .entry()
                    .map(
                        entry -> {
                          String list = subject.parent().orElseThrow().path();
                          return new Requirements(
                              Origin.BACKLOG,
                              list,
                              List.of(
                                  new Stated(
                                      entry.id(),
                                      entry.title(),
                                      entry.description(),
                                      list,
                                      entry.line())));
                        }))
        .orElse(new Requirements(Origin.NONE, "", List.of()));
  }

  private static Optional<Requirements> in(Subject subject, Path file, Origin origin) {
    String path = Disk.relative(subject.project().root(), file);
    return Optional.of(file)
        .filter(Files::isRegularFile)
        .map(
            found ->
                Requirement.in(
                    new Sections(Text.read(found, path).content()).get(Sections.REQUIREMENTS)))
        .filter(found -> !found.isEmpty())
        .map(
            found ->
                new Requirements(
                    origin,
                    path,
                    found.stream()
                        .map(one -> new Stated(one.id(), one.text(), "", path, 1))
                        .toList()));
  }
}
