package dev.tenon.workflow.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Nesting;
import dev.tenon.format.foreign.Formats;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Validation;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.run.landing.History;
import dev.tenon.run.site.Publisher;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A native plan that was made from another tool's, which stays as it is. */
public record ImportReport(
    PlanFile source, PlanFile target, Plan plan, String text, List<String> leftOut, boolean written)
    implements Report {
  private static final int LONGEST_SLUG = 40;

  public static ImportReport of(PlanFile source, @Nullable String name, boolean dryRun) {
    Project project = source.project();
    if (dryRun) {
      return prepare(source, name, false);
    }
    Nesting.refuseEdits(project);
    Publisher.recover(project);
    return Lock.with(
        project.writeLock(),
        () -> {
          ImportReport report = prepare(source, name, true);
          Disk.write(project.writable(report.target.path()), report.text);
          return report;
        });
  }

  private static ImportReport prepare(PlanFile source, @Nullable String name, boolean written) {
    if (source.isNative() && source.path().startsWith(source.project().file("features"))) {
      throw new InputException(
          "plan-exists",
          source.name() + " is a native plan already",
          "name another tool's plan; `tenon status --all` lists them");
    }
    Plan original = source.read();
    if (original.tasks().isEmpty()) {
      throw new InputException(
          "no-tasks",
          source.name(),
          1,
          "this file has no tasks",
          "make a plan of it with `tenon plan --from " + Names.quoted(source.name()) + "`");
    }
    String feature =
        Names.slug(
            Stream.of(
                    requireNonNullElse(name, ""),
                    source.feature().equalsIgnoreCase("todo")
                            || Formats.isToolsFolder(source.feature())
                        ? ""
                        : source.feature(),
                    original.header().title(),
                    source.format().name())
                .filter(each -> !each.isBlank())
                .findFirst()
                .orElseThrow(),
            LONGEST_SLUG);
    PlanFile target = new Plans(source.project()).of(feature);
    if (Files.exists(target.path())) {
      throw new InputException(
          "plan-exists",
          "the feature " + feature + " has a plan already",
          "choose another name with --name");
    }
    NativeCopy copy = NativeCopy.of(source, original, feature);
    var format = new NativeFormat();
    String text = format.write(copy.plan());
    var leftOut = new ArrayList<>(copy.changes());
    if (source
        .project()
        .findRepository()
        .filter(repository -> !new History(repository, source.id(original)).ids().isEmpty())
        .isPresent()) {
      leftOut.add(
          "The commits that have landed: their trailers name the old plan, so `task undo` needs that one");
    }
    return new ImportReport(
        source, target, format.read(text, target.name()), text, leftOut, written);
  }

  @Override
  public Json json() {
    return new Json()
        .put("plan", target.name())
        .put("from", source.name())
        .put("format", source.format().name())
        .put("total", plan.tasks().size())
        .put("done", plan.having(Status.DONE).size())
        .put("written", written)
        .put("leftOut", leftOut)
        .put("text", written ? null : text);
  }

  @Override
  public void describe(Page page) {
    String tasks =
        Words.count(plan.tasks().size(), "task") + ", " + plan.having(Status.DONE).size() + " done";
    page.line(
        written
            ? "Imported " + tasks + ", into " + target.name() + "."
            : text + "\nA dry run: " + tasks + ", not saved.");
    page.line(leftOut.isEmpty() ? "Everything was carried over." : "Not carried over:");
    leftOut.forEach(what -> page.line(Page.Tone.WARNING, "  " + what));
    if (written) {
      page.line(source.name() + " is unchanged, and gets none of the new plan's ticks.");
      page.next(
          !Validation.errors(plan).isEmpty()
              ? "tenon check " + target.argument()
              : (plan.isFinished() ? "tenon status " : "tenon run ") + target.argument());
    }
  }
}
