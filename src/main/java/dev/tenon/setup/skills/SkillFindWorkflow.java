package dev.tenon.setup.skills;

import dev.tenon.detect.ProjectDetector;
import dev.tenon.detect.ProjectTree;
import dev.tenon.detect.TechnologyCatalog;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.setup.skills.registry.SkillSearchKeywords;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workflow of {@code skills find}. At a terminal it also installs what the user picks. */
public final class SkillFindWorkflow extends Workflow<SkillFindWorkflow.Input> {
  /** The search to run. Each query is sent separately. */
  @StoredAs("Input")
  public record Input(List<String> queries, SkillInstallOptions choices) {
    /**
     * Builds the queries from the user's words or from a feature's title. If neither is given, the
     * project's stack is used.
     */
    public static Input of(
        Project project,
        String words,
        @Nullable String feature,
        SkillInstallOptions skillInstallOptions) {
      if (feature != null && !words.isBlank()) {
        throw new InputException(
            ErrorCode.USAGE,
            "a query and --feature cannot be used together",
            "pass only one of them");
      }
      String text = feature == null ? Strings.oneLine(words) : title(project, feature);
      if (!text.isEmpty()) {
        String topic = SkillSearchKeywords.toQuery(text);
        return new Input(
            List.of(
                topic.isEmpty()
                        || (feature == null
                            && text.split(" ", -1).length <= SkillSearchKeywords.MAX_KEYWORDS)
                    ? text
                    : topic),
            skillInstallOptions);
      }
      List<String> stack = stack(project);
      if (stack.isEmpty()) {
        throw new InputException(
            ErrorCode.NO_QUERY,
            "neither .tenon/project.md nor the code shows a stack that Tenon knows",
            "say what to look for, as in `tenon skills find database migrations`");
      }
      return new Input(stack, skillInstallOptions);
    }

    /**
     * Returns one query for each technology that is detected in the code or named in the project's
     * description, up to the limit on queries.
     */
    private static List<String> stack(Project project) {
      var found = new ArrayList<>(ProjectDetector.detect(ProjectTree.of(project)).technologies());
      new ProjectPromptContextReader(project)
          .wholeDocuments().stream()
              .filter(document -> !document.file().equals(project.file("architecture.md")))
              .forEach(document -> found.addAll(TechnologyCatalog.mentionedIn(document.text())));
      return TechnologyCatalog.keywords(found).stream()
          .limit(SkillSearchKeywords.MAX_KEYWORDS)
          .toList();
    }

    private static String title(Project project, String feature) {
      List<String> features =
          FileOperations.list(project.file("features")).stream()
              .map(folder -> String.valueOf(folder.getFileName()))
              .toList();
      if (!features.contains(feature)) {
        throw new InputException(
            ErrorCode.NOT_FOUND,
            "there is no feature " + feature,
            features.isEmpty()
                ? "give its topic as words, without --feature"
                : "name one of: " + Strings.list(features));
      }
      return Stream.of("plan.md", "spec.md", "contract.md")
          .map(name -> project.file("features/" + feature + "/" + name))
          .filter(Files::isRegularFile)
          .map(file -> SkillSearchKeywords.headline(project.read(file).content()))
          .filter(title -> title.startsWith("# "))
          .findFirst()
          .orElse(feature);
    }
  }

  public SkillFindWorkflow() {
    super("skills-find", Input.class);
  }

  @Override
  public String subject(Input input) {
    return input.queries.toString();
  }

  @Override
  public Report run(Input input, WorkflowContext context) {
    SkillRegistrySearch.Result result =
        SkillSearchStep.run(
            context,
            "skills",
            input.queries,
            SkillSearchStep.notInstalled(context.project()),
            true);
    if (result.suggestions().isEmpty() || !context.responders().isAttended()) {
      return new SkillFindReport(input.queries, result, List.of());
    }
    return new SkillFindReport(
        input.queries,
        result,
        new SkillAdder(context, input.choices).installPicked("skills", result));
  }
}
