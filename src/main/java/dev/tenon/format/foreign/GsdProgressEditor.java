package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps GSD's {@code ROADMAP.md}, {@code REQUIREMENTS.md} and {@code STATE.md} in step with the
 * summaries of a phase. It changes only the boxes, counts and statuses that GSD's own tool
 * computes.
 */
final class GsdProgressEditor {
  private static final List<String> FILES = List.of("ROADMAP.md", "REQUIREMENTS.md", "STATE.md");

  private final PlanFileEditBuffer files;
  private final GsdPlanFile changed;
  private final Path planning;

  /** A regex for the number of the phase. */
  private final String phase;

  private final List<GsdPlanFile> plans;
  private final long done;
  private final boolean complete;
  private final LocalDate today = LocalDate.now(ZoneId.systemDefault());

  private GsdProgressEditor(
      PlanFileEditBuffer files, GsdPlanFile changed, Path planning, String number) {
    this.files = files;
    this.changed = changed;
    this.planning = planning;
    this.phase = "0*" + Pattern.quote(number);
    this.plans =
        GsdPlanFile.inFolder(changed.phaseFolder(), files::list).stream()
            .map(plan -> new GsdPlanFile(files, plan))
            .toList();
    this.done = plans.stream().filter(GsdPlanFile::hasSummary).count();
    this.complete = done == plans.size();
  }

  /** Returns the folder that has the three files. Quick tasks and archived phases have none. */
  private static Optional<Path> planningFolder(PlanFileEditBuffer files) {
    return Stream.iterate(files.entry(), Objects::nonNull, Path::getParent)
        .limit(4)
        .filter(folder -> folder.endsWith("phases"))
        .findFirst()
        .map(FileOperations::parent);
  }

  /** Reads the three files, so that they count as part of the plan. */
  static void load(PlanFileEditBuffer files) {
    planningFolder(files)
        .ifPresent(folder -> FILES.stream().map(folder::resolve).forEach(files::find));
  }

  /** Records that a plan file, which has these tasks, was finished or reopened. */
  static void update(PlanFileEditBuffer files, GsdPlanFile changed, List<Task> tasks) {
    Optional<Path> planning = planningFolder(files);
    Optional<String> number = numberOf(changed.phaseFolder());
    if (planning.isPresent() && number.isPresent()) {
      var editor = new GsdProgressEditor(files, changed, planning.get(), number.get());
      editor.edit("ROADMAP.md", editor::roadmap);
      // A plan with a skipped task may not have met its requirements.
      if (!changed.hasSummary()
          || tasks.stream().allMatch(task -> task.status() == TaskStatus.DONE)) {
        editor.edit("REQUIREMENTS.md", editor::requirements);
      }
      editor.edit("STATE.md", text -> editor.progress(editor.position(text)));
    }
  }

  private static Optional<String> numberOf(Path phaseFolder) {
    return GsdPlanFile.numbers(phaseFolder.getFileName().toString()).stream().findFirst();
  }

  private void edit(String name, UnaryOperator<String> change) {
    Path file = planning.resolve(name);
    files.find(file).ifPresent(text -> files.write(file, change.apply(text)));
  }

  private String roadmap(String old) {
    String text =
        setBox(
            old,
            Pattern.quote(Strings.firstNonBlank(changed.id(), "PLAN.md")) + "(?!\\w)",
            changed.hasSummary());
    String count = done + "/" + plans.size();
    return setBox(text, "Phase\\h+" + phase + "[:\\h]", complete)
        .replaceFirst(
            "(?m)^(#{2,4}\\h*Phase\\h+"
                + phase
                + "[:\\h].*\\R(?:(?!#|\\*\\*Plans\\b).*\\R){0,200}+\\*\\*Plans(?::\\*\\*|\\*\\*:)\\h*)(?:TBD|\\d+(?:/\\d+)? plans?(?: complete| executed)?)",
            "$1" + count + (complete ? " plans complete" : " plans executed"))
        .replaceFirst(
            "(?m)^(\\|\\h*"
                + phase
                + "\\.?\\h[^|\\n]*\\|(?:[^|\\n]*\\|)?)\\h*\\d+/[^|\\n]*\\|[^|\\n]*\\|[^|\\n]*\\|",
            "$1 "
                + count
                + " | "
                + (complete
                    ? "Complete | " + today
                    : (done > 0 ? "In Progress" : "Planned") + " | -")
                + " |");
  }

  /** A requirement is complete once every plan of the phase that names it has its summary. */
  private String requirements(String old) {
    String text = old;
    for (String id : changed.requirements()) {
      boolean met =
          plans.stream().allMatch(plan -> plan.hasSummary() || !plan.requirements().contains(id));
      if (met || !changed.hasSummary()) {
        text =
            setBox(text, Pattern.quote(id) + "(?![\\w-]|\\.\\d)", met)
                .replaceAll(
                    "(?im)^(\\|\\h*"
                        + Pattern.quote(id)
                        + "\\h*\\|[^|\\n]*\\|\\h*)(?:Pending|In Progress|Complete)(?=\\h*\\|)",
                    met ? "$1Complete" : "$1Pending");
      }
    }
    return text;
  }

  /** Moves the current position, but only if it is in this phase. GSD chooses the next phase. */
  private String position(String old) {
    if (!Pattern.compile(label("(?:Current )?Phase") + phase + "(?!\\w|\\.\\d)")
        .matcher(old)
        .find()) {
      return old;
    }
    long current = Math.min(done + 1, plans.size());
    String activity =
        (changed.hasSummary() ? "Completed " : "Reopened ") + changed.path.getFileName();
    return setFields(
        old,
        Map.of(
            "Plan",
            current + " of " + plans.size() + " in current phase",
            "Current Plan|current_plan",
            current,
            "Total Plans in Phase",
            plans.size(),
            "Status",
            complete ? "Phase complete — ready for verification" : "Ready to execute",
            "status",
            complete ? "verifying" : "executing",
            "Last [aA]ctivity",
            today + " — " + activity,
            "last_activity",
            today,
            "Stopped [aA]t|stopped_at|last_activity_desc",
            activity));
  }

  /** Counts the plans and summaries of the milestone. A shipped one is folded in the roadmap. */
  private String progress(String old) {
    List<String> numbers =
        Pattern.compile("(?m)^#{2,4}\\h*Phase\\h+0*(\\d[\\w.]*)")
            .matcher(
                files
                    .find(planning.resolve("ROADMAP.md"))
                    .orElse("")
                    .replaceAll("(?s)<details>.*?</details>", ""))
            .results()
            .map(found -> found.group(1))
            .toList();
    long allPlans = plans.size();
    long allDone = done;
    int phasesDone = complete ? 1 : 0;
    int phases = 1;
    for (Path folder : FileOperations.list(planning.resolve("phases"))) {
      if (!folder.equals(changed.phaseFolder())
          && numberOf(folder)
              .filter(number -> numbers.isEmpty() || numbers.contains(number))
              .isPresent()) {
        List<Path> others = GsdPlanFile.inFolder(folder, FileOperations::list);
        long finished =
            others.stream().map(GsdPlanFile::summaryOf).filter(Files::isRegularFile).count();
        allPlans += others.size();
        allDone += finished;
        phasesDone += finished > 0 && finished == others.size() ? 1 : 0;
        phases++;
      }
    }
    int percent = Math.round(100f * allDone / allPlans);
    int filled = Math.round(percent / 10f);
    // In the front matter, GSD also counts the phases that have no plans yet.
    return setFields(
            old,
            Map.of(
                "total_plans",
                allPlans,
                "completed_plans",
                allDone,
                "completed_phases",
                phasesDone,
                "percent",
                Math.min(
                    percent, Math.round(100f * phasesDone / Math.max(phases, numbers.size())))))
        .replaceFirst(
            label("Progress") + "\\[?[█░]+]?\\h*\\d+%",
            "$1[" + "█".repeat(filled) + "░".repeat(10 - filled) + "] " + percent + "%");
  }

  /**
   * Returns a regex whose first group is a field's name at the start of a line, plain or in bold.
   */
  private static String label(String name) {
    return "(?m)^(\\h*\\**(?:" + name + ")\\**:\\**\\h+)";
  }

  /** Sets the first field of each name that the text has. A value that goes on below is kept. */
  private static String setFields(String old, Map<String, Object> values) {
    String text = old;
    for (Map.Entry<String, Object> field : values.entrySet()) {
      for (String name : field.getKey().split("\\|", -1)) {
        text =
            text.replaceFirst(
                label(name) + "(?![>|]).*",
                "$1" + Matcher.quoteReplacement(field.getValue().toString()));
      }
    }
    return text;
  }

  private static String setBox(String text, String label, boolean ticked) {
    return text.replaceFirst(
        "(?im)^(\\h*[-*]\\h*\\[)[ x](]\\h*\\**" + label + ")", "$1" + (ticked ? "x" : " ") + "$2");
  }
}
