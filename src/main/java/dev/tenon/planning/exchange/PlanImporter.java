package dev.tenon.planning.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Plan;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Imports another tool's plan as a native plan. The source is not changed. */
public final class PlanImporter {
  private static final int LONGEST_SLUG = 40;

  private PlanImporter() {}

  public static ImportReport importPlan(PlanFile source, @Nullable String name, boolean dryRun) {
    Project project = source.project();
    if (dryRun) {
      return prepare(source, name, false);
    }
    RecursionGuard.rejectPlanEdits(project);
    LandingBranchUpdater.recover(project);
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          ImportReport report = prepare(source, name, true);
          FileOperations.write(
              project.requireInsideCheckout(report.target().path()), report.text());
          return report;
        });
  }

  private static ImportReport prepare(PlanFile source, @Nullable String name, boolean written) {
    if (source.isNative() && source.path().startsWith(source.project().file("features"))) {
      throw new InputException(
          ErrorCode.PLAN_EXISTS,
          source.name() + " is a native plan already",
          "name another tool's plan; `tenon status --all` lists them");
    }
    Plan original = source.read();
    if (original.tasks().isEmpty()) {
      throw UnreadablePlanGuard.noTasks(source, original);
    }
    String feature =
        FeatureFolderNamer.ofFeature(
            source.project(),
            Stream.of(
                    requireNonNullElse(name, ""),
                    source.feature().equalsIgnoreCase("todo")
                            || PlanFormats.isFixedToolFolder(source.feature())
                        ? ""
                        : source.feature(),
                    original.header().title(),
                    source.format().name())
                .filter(each -> !each.isBlank())
                .findFirst()
                .orElseThrow(),
            LONGEST_SLUG);
    PlanFile target = new PlanResolver(source.project()).of(feature);
    if (Files.exists(target.path())) {
      throw new InputException(
          ErrorCode.PLAN_EXISTS,
          "the feature " + feature + " has a plan already",
          "choose another name with --name");
    }
    NativePlanConverter copy = NativePlanConverter.convert(source, original, feature);
    var format = new NativePlanFormat();
    String text = format.write(copy.plan());
    var leftOut = new ArrayList<>(copy.changes());
    if (source
        .project()
        .findRepository()
        .filter(
            repository -> !new TaskLandingHistory(repository, source.id(original)).ids().isEmpty())
        .isPresent()) {
      leftOut.add(
          "The commits that have landed. Their trailers name the old plan, so use that plan for `task undo`");
    }
    return new ImportReport(
        source, target, format.read(text, target.name()), text, leftOut, written);
  }
}
