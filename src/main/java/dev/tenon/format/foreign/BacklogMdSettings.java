package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.TaskStatus;
import dev.tenon.text.Yaml;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The project name and status names in a Backlog.md project's {@code config.yml}. */
record BacklogMdSettings(String project, String open, String done, List<String> statuses) {
  static BacklogMdSettings of(PlanFileEditBuffer files) {
    Path file = files.entry().resolveSibling("config.yml");
    Yaml yaml = Yaml.parse(files.peek(file).orElse(""), files.name(file), 1);
    List<String> statuses = yaml.strings("statuses");
    // Backlog.md treats the last status as "done". But the last one often means that the work was
    // dropped, so the status is chosen by its name.
    String done =
        statuses.stream()
            .filter(word -> TaskStatusWordParser.of(word) == TaskStatus.DONE)
            .findFirst()
            .or(
                () ->
                    statuses.stream()
                        .skip(1)
                        .filter(word -> TaskStatusWordParser.of(word) == TaskStatus.TODO)
                        .reduce((earlier, later) -> later))
            .orElse("Done");
    return new BacklogMdSettings(
        yaml.string("project_name").orElse(""),
        yaml.string("default_status").or(() -> statuses.stream().findFirst()).orElse("To Do"),
        done,
        statuses);
  }

  TaskStatus status(String word) {
    TaskStatus known = TaskStatusWordParser.of(word);
    return word.strip().equalsIgnoreCase(done) || word.strip().equalsIgnoreCase("done")
        ? TaskStatus.DONE
        : known == TaskStatus.DONE ? TaskStatus.DOING : known;
  }

  Optional<String> wordFor(TaskStatus status) {
    return status == TaskStatus.DONE
        ? Optional.of(done)
        : status == TaskStatus.TODO
            ? Optional.of(open)
            : statuses.stream().filter(word -> status(word) == status).findFirst();
  }
}
