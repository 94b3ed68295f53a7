package dev.tenon.workflow.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.Names;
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
  /** What earlier sittings on the subject applied and said, and where this one is written. */
  record Past(List<String> applied, String reasoning, String date, String file) {}

  Past past() {
    List<Paper> own =
        Disk.list(project.file("thinking")).stream()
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
        project.file("thinking").resolve(name).toString());
  }

  String write(Past past, List<Round> rounds) {
    new Paper(
            project,
            Path.of(past.file()),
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
        project
            .file("thinking")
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
