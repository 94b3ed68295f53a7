package dev.tenon.cli;

import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --format} option, which overrides the detection of a plan's format. */
final class PlanFormatFlag {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 81,
      description =
          "Read the plan as speckit, kiro, taskmaster, checklist or another format. Default: detected from the file's content and path.")
  List<String> names = new ArrayList<>();

  /**
   * Removes and returns a value that names an output style. Some commands accept {@code --format}
   * for their output as well as for the plan.
   */
  <T> Optional<T> takeOutputStyle(Function<String, Optional<T>> style) {
    Optional<T> found =
        names.stream()
            .flatMap(name -> style.apply(name).stream())
            .reduce((earlier, later) -> later);
    names.removeIf(name -> style.apply(name).isPresent());
    return found;
  }

  PlanResolver planResolver(CommandContext context) {
    return new PlanResolver(
        context.project(), names.isEmpty() ? null : names.get(names.size() - 1));
  }

  /**
   * Finds the named or the obvious plan. If it has a worktree of its own, the command goes on
   * there.
   */
  PlanFile find(CommandContext context, @Nullable String name) {
    context.followPlan(name);
    return planResolver(context).find(name);
  }
}
