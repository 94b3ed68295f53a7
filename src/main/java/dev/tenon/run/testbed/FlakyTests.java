package dev.tenon.run.testbed;

import dev.tenon.project.Project;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The commands and tests that have failed and then passed on the same code, as this clone remembers
 * them.
 */
public record FlakyTests(Project project, String planId) {
  // A test that has been mended should be held to the strict rule again.
  private static final Duration REMEMBERED = Duration.ofDays(30);

  /** {@code tests} is empty if the runner names none. */
  public record Flake(String command, List<String> tests) {
    public String describe() {
      return (tests.isEmpty()
              ? Strings.code(Strings.oneLine(command))
              : "The test " + Strings.list(tests) + " of " + Strings.code(Strings.oneLine(command)))
          + " is flaky: it failed, and then passed on the same code.";
    }
  }

  public static FlakyTests of(PlanBranch planBranch) {
    return new FlakyTests(planBranch.project(), planBranch.planId());
  }

  /** Those that work on this plan has met. */
  public List<Flake> ofPlan() {
    return entries().stream()
        .filter(entry -> entry.string("plan").equals(planId))
        .map(FlakyTests::flake)
        .distinct()
        .toList();
  }

  /** Whether the branch is known to have all of this flakiness. */
  public boolean isKnown(Flake flake) {
    List<Flake> known = entries().stream().map(FlakyTests::flake).toList();
    return flake.tests.isEmpty()
        ? known.contains(flake)
        : known.stream().flatMap(one -> one.tests.stream()).toList().containsAll(flake.tests);
  }

  /** Only for code that is on the branch. */
  public void remember(List<Flake> flakes) {
    if (flakes.isEmpty()) {
      return;
    }
    ProcessLock.run(
        project.records().resolve("locks/flaky"),
        () -> {
          var entries = new ArrayList<>(entries());
          entries.removeIf(
              entry -> entry.string("plan").equals(planId) && flakes.contains(flake(entry)));
          flakes.forEach(
              flake ->
                  entries.add(
                      new Json()
                          .put("plan", planId)
                          .put("command", flake.command)
                          .put("tests", flake.tests)
                          .put("at", System.currentTimeMillis())));
          FileOperations.write(file(), Json.stored().put("flakes", entries).toString());
        });
  }

  private List<Json> entries() {
    long oldest = System.currentTimeMillis() - REMEMBERED.toMillis();
    return Json.load(file()).stream()
        .flatMap(json -> json.objects("flakes").stream())
        .filter(entry -> entry.number("at") > oldest)
        .toList();
  }

  private static Flake flake(Json entry) {
    return new Flake(entry.string("command"), entry.strings("tests"));
  }

  private Path file() {
    return project.records().resolve("flaky.json");
  }
}
