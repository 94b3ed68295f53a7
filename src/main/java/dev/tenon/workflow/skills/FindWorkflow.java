package dev.tenon.workflow.skills;

import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.detect.Detector;
import dev.tenon.workflow.detect.Technologies;
import dev.tenon.workflow.detect.Tree;
import dev.tenon.workflow.skills.registry.Keywords;
import dev.tenon.workflow.skills.registry.Search;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code skills find}. At a terminal it goes on to install what the user picks. */
public final class FindWorkflow implements Workflow<FindWorkflow.Input> {
  /** Each query is sent by itself. */
  @StoredAs("Input")
  public record Input(List<String> queries, Choices choices) {
    /** For the user's words, else for a feature, else for the project's stack. */
    public static Input of(
        Project project, String words, @Nullable String feature, Choices choices) {
      if (feature != null && !words.isBlank()) {
        throw new InputException(
            "usage", "both a query and --feature say what to look for", "pass only one of them");
      }
      String text = feature == null ? Words.oneLine(words) : title(project, feature);
      if (!text.isEmpty()) {
        String topic = Keywords.topic(text);
        return new Input(
            List.of(
                topic.isEmpty() || (feature == null && text.split(" ", -1).length <= Keywords.MOST)
                    ? text
                    : topic),
            choices);
      }
      List<String> stack = stack(project);
      if (stack.isEmpty()) {
        throw new InputException(
            "no-query",
            "neither .tenon/project.md nor the code shows a stack that Tenon knows",
            "say what to look for, as in `tenon skills find database migrations`");
      }
      return new Input(stack, choices);
    }

    /** A query each for what the code shows and {@code project.md} names. */
    private static List<String> stack(Project project) {
      var found = new ArrayList<>(Detector.detect(Tree.of(project)).technologies());
      Path described = project.file("project.md");
      if (Files.isRegularFile(described)) {
        found.addAll(Technologies.namedIn(project.read(described).content()));
      }
      return Technologies.keywords(found).stream().limit(Keywords.MOST).toList();
    }

    private static String title(Project project, String feature) {
      List<String> features =
          Disk.list(project.file("features")).stream()
              .map(folder -> String.valueOf(folder.getFileName()))
              .toList();
      if (!features.contains(feature)) {
        throw new InputException(
            "not-found",
            "there is no feature " + feature,
            features.isEmpty()
                ? "give its topic as words, without --feature"
                : "name one of: " + Words.list(features));
      }
      return Stream.of("plan.md", "spec.md", "contract.md")
          .map(name -> project.file("features/" + feature + "/" + name))
          .filter(Files::isRegularFile)
          .map(file -> Keywords.headline(project.read(file).content()))
          .filter(title -> title.startsWith("# "))
          .findFirst()
          .orElse(feature);
    }
  }

  @Override
  public String name() {
    return "skills-find";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return input.queries.toString();
  }

  @Override
  public Report run(Input input, Workbench bench) {
    Search.Result result =
        Searching.run(
            bench, "skills", input.queries, Searching.notInstalled(bench.project()), true);
    if (result.suggestions().isEmpty() || !bench.flow().isAttended()) {
      return new FindReport(input.queries, result, List.of());
    }
    return new FindReport(
        input.queries, result, new Adding(bench, input.choices).picked("skills", result));
  }
}
