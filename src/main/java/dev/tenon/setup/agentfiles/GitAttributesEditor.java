package dev.tenon.setup.agentfiles;

import static dev.tenon.setup.agentfiles.InitRecord.Kind.CREATED;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Adds and removes the lines in {@code .gitattributes} that tell git to merge plans with Tenon's
 * merge driver.
 */
public record GitAttributesEditor(PendingFileEdits edits, InitRecord initRecord) {
  private static final String FILE = ".gitattributes";
  private static final String HEADING = "# Plans merge by task, where `tenon init` has been run.";
  private static final String ATTRIBUTE = " merge=tenon";
  private static final Pattern TENON_BLOCK =
      Pattern.compile("(?m)^" + Pattern.quote(HEADING) + "(?:\\r?\\n/\\S+" + ATTRIBUTE + "$)*");
  private static final List<String> NATIVE =
      List.of(
          ".tenon/features/*/plan.md",
          ".tenon/features/*/workstreams.md",
          ".tenon/backlog.md",
          NativePlanFormat.DECISIONS,
          "plan.md");

  /**
   * Whether {@code .gitattributes} names the merge driver. In a new clone this can be true although
   * git's config does not define the driver yet.
   */
  public static boolean namesMergeDriver(Project project) {
    return FileOperations.read(project.root().resolve(FILE)).orElse("").contains(ATTRIBUTE);
  }

  /**
   * Adds a line for each plan location that has none. A location for which the user has set another
   * merge attribute is left alone.
   */
  public void add() {
    Project project = edits.project();
    String text = edits.read(FILE).orElse("");
    var lines = new ArrayList<String>();
    for (String place : planPatterns(project)) {
      List<String> answer =
          project
              .repository()
              .git()
              .run("check-attr", "-z", "merge", "--", project.prefix() + place.replace("*", "x"))
              .fields();
      if (answer.get(2).equals("unspecified")) {
        lines.add("/" + place + ATTRIBUTE);
      } else if (!answer.get(2).equals("tenon")) {
        edits.addNote(
            "Your git attributes already say how "
                + place
                + " is merged, so Tenon's merge driver is not used for it.");
      }
    }
    if (lines.isEmpty()) {
      return;
    }
    if (edits.read(FILE).isEmpty()) {
      initRecord.entries(CREATED).add(FILE);
    }
    Matcher ours = TENON_BLOCK.matcher(text);
    String added = "\n" + String.join("\n", lines);
    edits.write(
        FILE,
        ours.find()
            ? text.substring(0, ours.end())
                + added.replace("\n", TextLines.lineEndOf(text))
                + text.substring(ours.end())
            : ReversibleTextAppender.add(text, HEADING + added));
  }

  public void remove() {
    String text = edits.read(FILE).orElse("");
    Matcher ours = TENON_BLOCK.matcher(text);
    if (ours.find()) {
      String rest = ReversibleTextAppender.remove(text, ours.start(), ours.end());
      if (initRecord.entries(CREATED).remove(FILE) && rest.isBlank()) {
        edits.delete(FILE);
      } else {
        edits.write(FILE, rest);
      }
    }
  }

  /**
   * Returns the path patterns of Tenon's own plans, and of other tools' Markdown plans that exist
   * in this project.
   */
  private static List<String> planPatterns(Project project) {
    var places = new LinkedHashSet<>(NATIVE);
    new PlanResolver(project)
        .all().stream()
            .flatMap(plan -> patternsOf(plan, project))
            .filter(place -> place.matches("[\\w*./-]+\\.md") && !place.contains(".."))
            .forEach(places::add);
    return List.copyOf(places);
  }

  private static Stream<String> patternsOf(PlanFile plan, Project project) {
    String path = FileOperations.relative(project.root(), plan.path());
    try {
      return plan.format().usualPaths(project.root()).stream()
          .filter(place -> path.matches(Pattern.quote(place).replace("*", "\\E[^/]*\\Q")));
    } catch (InputException unreadable) {
      return Stream.empty();
    }
  }
}
