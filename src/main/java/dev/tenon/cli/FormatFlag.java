package dev.tenon.cli;

import dev.tenon.project.plans.PlanResolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The option that overrides how a plan is read. */
final class FormatFlag {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 81,
      description =
          "Read the plan as speckit, kiro, taskmaster, checklist or another format. Default: by content and place.")
  List<String> names = new ArrayList<>();

  /** Takes out a value that names the command's own output, which shares this flag. */
  <T> Optional<T> take(Function<String, Optional<T>> style) {
    Optional<T> found =
        names.stream()
            .flatMap(name -> style.apply(name).stream())
            .reduce((earlier, later) -> later);
    names.removeIf(name -> style.apply(name).isPresent());
    return found;
  }

  PlanResolver plans(CommandContext context) {
    return new PlanResolver(
        context.project(), names.isEmpty() ? null : names.get(names.size() - 1));
  }
}
