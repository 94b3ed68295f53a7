package dev.tenon.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.InputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Any files give a plan or a clear error, and a tick changes one task. The input is laid out like
 * the samples in {@code resources/plans}: each file follows a line of {@code === } and its path.
 */
public final class PlanFuzzer {
  private static final Path ROOT = Path.of("/nowhere");

  private PlanFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Map<Path, byte[]> stored = files(input);
    if (stored.isEmpty()) {
      return;
    }
    Path first = stored.keySet().iterator().next();
    for (Path entry : List.of(first, first.getParent())) {
      try {
        readAndTick(stored, entry);
      } catch (InputException clear) {
        assertThat(clear.getMessage()).isNotBlank();
      }
    }
  }

  private static Map<Path, byte[]> files(byte[] input) {
    var files = new LinkedHashMap<Path, byte[]>();
    String[] parts = new String(input, ISO_8859_1).split("(?md)^=== ");
    for (int i = 1; i < parts.length; i++) {
      String[] file = parts[i].split("\n", 2);
      if (file.length == 2 && file[0].matches("(?:\\.?\\w[\\w. -]{0,80}/){0,5}\\w[\\w. -]{0,80}")) {
        files.put(ROOT.resolve(file[0]), file[1].getBytes(ISO_8859_1));
      }
    }
    return files;
  }

  private static void readAndTick(Map<Path, byte[]> stored, Path entry) {
    var version = new InMemoryPlanFiles(stored);
    PlanFormat format = PlanFormats.detect(version.at(entry, ROOT, "")).format();
    String part = format.parts(version.at(entry, ROOT, "")).stream().findFirst().orElse("");
    PlanFileEditBuffer files = version.at(entry, ROOT, part);
    Plan plan = format.read(files);
    assertThat(PlanValidator.validate(plan)).allMatch(problem -> problem.line() >= 1);
    assertThat(format.describeUnreadContent(files)).doesNotContain("");
    Optional<Task> open = plan.tasks().stream().filter(task -> !task.status().isClosed()).findAny();
    if (open.isEmpty() || !PlanValidator.errors(plan).isEmpty()) {
      return;
    }
    String id = open.get().id();
    assertThat(format.background(files).apply(open.get())).doesNotContainNull();
    format.setStatus(files, id, TaskStatus.DONE);

    var saved = new HashMap<>(stored);
    saved.putAll(files.changes());
    try {
      assertThat(statuses(format.read(new InMemoryPlanFiles(saved).at(entry, ROOT, part))))
          .as("after a tick of %s, in %s", id, format.name())
          .isEqualTo(statuses(plan.withStatuses(Map.of(id, TaskStatus.DONE))));
    } catch (InputException unreadable) {
      throw new AssertionError("a tick has spoiled the plan", unreadable);
    }
  }

  private static List<String> statuses(Plan plan) {
    return plan.tasks().stream().map(task -> task.id() + " " + task.status()).toList();
  }
}
