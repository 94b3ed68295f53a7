package dev.tenon.format.foreign;

import dev.tenon.format.PlanFiles;
import dev.tenon.format.foreign.reading.Statuses;
import dev.tenon.os.Yaml;
import dev.tenon.plan.Status;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What a Backlog.md project's {@code config.yml} calls itself and its statuses. */
record BacklogSettings(String project, String open, String done, List<String> statuses) {
  static BacklogSettings of(PlanFiles files) {
    Path file = files.entry().resolveSibling("config.yml");
    Yaml yaml = Yaml.parse(files.peek(file).orElse(""), files.name(file), 1);
    List<String> statuses = yaml.strings("statuses");
    // The tool takes the last status for the final one, but that is often one for dropped work.
    String done =
        statuses.stream()
            .filter(word -> Statuses.of(word) == Status.DONE)
            .findFirst()
            .or(
                () ->
                    statuses.stream()
                        .skip(1)
                        .filter(word -> Statuses.of(word) == Status.TODO)
                        .reduce((earlier, later) -> later))
            .orElse("Done");
    return new BacklogSettings(
        yaml.string("project_name").orElse(""),
        yaml.string("default_status").or(() -> statuses.stream().findFirst()).orElse("To Do"),
        done,
        statuses);
  }

  Status status(String word) {
    Status known = Statuses.of(word);
    return word.strip().equalsIgnoreCase(done) || word.strip().equalsIgnoreCase("done")
        ? Status.DONE
        : known == Status.DONE ? Status.DOING : known;
  }

  Optional<String> word(Status status) {
    return status == Status.DONE
        ? Optional.of(done)
        : status == Status.TODO
            ? Optional.of(open)
            : statuses.stream().filter(word -> status(word) == status).findFirst();
  }
}
