package dev.tenon.workflow.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.Names;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Templates;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The reasoning in {@code .tenon/thinking}: one file for each sitting. */
record Records(Project project, Mode mode, Subject subject) {
  private static final String PRIVATE = "local/thinking";

  /** What earlier sittings on the subject applied and said, and where this one is written. */
  @StoredAs("Past")
  record Past(List<String> applied, String reasoning, String date, String file) {}

  /**
   * The folder for what is thought about a file. Git must not see that if it does not see the file.
   */
  static Path home(Project project, Path file) {
    Path shared = project.file("thinking");
    return file.startsWith(project.file(PRIVATE))
            || (isUnseen(project, file) && !isUnseen(project, shared.resolve("record.md")))
        ? project.file(PRIVATE)
        : shared;
  }

  private static boolean isUnseen(Project project, Path file) {
    return project
        .findRepository()
        .filter(repository -> project.gitPath(file).map(repository::ignores).orElse(true))
        .isPresent();
  }

  /** The private folder must ignore itself before anything is written there. */
  private static Path prepared(Project project, Path path) {
    if (path.startsWith(project.file(PRIVATE))) {
      var unused = project.local();
    }
    return path;
  }

  Past past() {
    List<Paper> own =
        Stream.of("thinking", PRIVATE)
            .flatMap(folder -> Disk.list(project.file(folder)).stream())
            .filter(file -> String.valueOf(file.getFileName()).matches("\\d{4}-.*\\.md"))
            .flatMap(file -> Paper.at(project, file).stream())
            .filter(
                paper ->
                    paper.kind().equals("thinking")
                        && paper.front().string("subject").equals(Optional.of(subject.id(project))))
            .toList();
    String date = LocalDate.now(ZoneId.systemDefault()).toString();
    String name =
        date
            + "-"
            + mode
            + "-"
            + Names.slug(subject.title(project), 40)
            + "-"
            + Hash.random(6)
            + ".md";
    return new Past(
        own.stream()
            .flatMap(paper -> paper.front().strings("techniques").stream())
            .flatMap(ids -> Stream.of(ids.split("[, ]+")))
            .distinct()
            .toList(),
        Words.tail(own.stream().map(Paper::body).collect(joining("\n")), 6000),
        date,
        home(project, subject.path()).resolve(name).toString());
  }

  String write(Past past, List<Round> rounds) {
    new Paper(
            project,
            prepared(project, Path.of(past.file())),
            new Templates(project)
                .render(
                    "thinking",
                    Map.of(
                        "subject",
                        subject.id(project),
                        "date",
                        past.date(),
                        "techniques",
                        rounds.stream().map(round -> round.technique().id()).collect(joining(" "))),
                    Map.of(
                        "mode",
                        mode == Mode.BRAINSTORM ? "Brainstorm" : "Critique",
                        "title",
                        Md.line(Prose.read(subject.title(project))),
                        "rounds",
                        rounds.stream().map(Round::markdown).collect(joining("\n\n")))))
        .save();
    return past.file();
  }

  /**
   * Keeps a text that was replaced or declined. It is no {@code .md}, since its links would lead
   * nowhere from there.
   */
  static Path keep(Project project, String folder, Path original, byte[] content) {
    Path file =
        prepared(project, home(project, original))
            .resolve(folder)
            .resolve(
                Names.slug(Vault.name(original), 40)
                    + "-"
                    + Hash.of(Arrays.toString(content)).substring(0, 8)
                    + ".txt");
    Disk.write(project.writable(file), content);
    return file;
  }
}
