package dev.tenon.run.context;

import dev.tenon.git.Repository;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.Project;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the documents that tasks mention and that git ignores, so that they can be copied into a
 * worktree.
 */
public final class GitIgnoredDocumentFinder {
  private static final int MOST_OF_A_FOLDER = 200;
  private static final Pattern PROSE =
      Pattern.compile("(?i).*\\.(?:mdx?|markdown|rst|adoc|org|pdf|docx|odt|pptx|feature)");
  private static final Pattern DATA =
      Pattern.compile(
          "(?i).*\\.(?:txt|html?|ya?ml|jsonl?|toml|xml|xsd|wsdl|graphql|gql|proto|avsc|sql|dbml|http|[ct]sv|xlsx|log|mmd|puml|drawio|png|jpe?g|gif|webp|svg)");
  private static final Pattern MAY_HOLD_SECRETS =
      Pattern.compile(
          "(?i).*(?:secret|credential|passw|token|service.?account|(?<![a-z])keys?(?![a-z])|(?<![a-z])env(?![a-z])|\\.local\\.)[^/]*|(?:.*/)?\\.?(?:secrets?|credentials)/.*");
  private static final Pattern GENERATED =
      Pattern.compile(
          "(?:.*/)?(?:node_modules|\\.?venv|vendor|dist|build|target|out|coverage|\\.tenon/local)(?:/.*)?");
  private static final Pattern QUOTED = Pattern.compile("[`\"<]([^`\"<>\\n]+)[`\">]");

  private GitIgnoredDocumentFinder() {}

  /**
   * Returns the git paths of the documents. A task may name a document relative to the project's
   * root or to the plan's folder.
   */
  static List<String> find(PlanFile plan, List<Task> tasks) {
    Project project = plan.project();
    String text =
        Stream.concat(
                tasks.stream()
                    .flatMap(
                        task ->
                            Stream.concat(
                                Stream.of(task.title(), task.description()),
                                Stream.of(TaskField.CONTEXT, TaskField.PATTERN, TaskField.FILES)
                                    .flatMap(field -> task.all(field).stream())
                                    .map(value -> "`" + value + "`"))),
                Stream.of(
                    plan.request(), DirectChange.of(plan).map(DirectChange::request).orElse("")))
            .collect(Collectors.joining("\n"));
    List<String> present =
        names(text)
            .flatMap(
                name ->
                    Stream.of(project.root(), FileOperations.parent(plan.path()))
                        .flatMap(base -> FileOperations.tryResolve(base, name).stream()))
            .map(Path::normalize)
            .filter(
                file ->
                    Files.exists(file)
                        && FileOperations.realPath(FileOperations.parent(file))
                            .equals(FileOperations.parent(file)))
            .flatMap(file -> project.gitPath(file).stream())
            .filter(path -> !path.isEmpty() && !GENERATED.matcher(project.fromGit(path)).matches())
            .distinct()
            .toList();
    Repository repository = project.repository();
    return repository.ignoredAmong(present).stream()
        .flatMap(
            path ->
                WorktreeFilesToCopy.untracked(repository, List.of(":(literal)" + path)).stream()
                    .filter(file -> isDocument(project.fromGit(file)))
                    .limit(MOST_OF_A_FOLDER))
        .distinct()
        .toList();
  }

  /**
   * Whether a file may be given to an agent without asking the user. Any other file must be listed
   * in {@code worktree.copy}.
   */
  public static boolean isDocument(String path) {
    return !GENERATED.matcher(path).matches()
        && (PROSE.matcher(path).matches()
            || (DATA.matcher(path).matches() && !MAY_HOLD_SECRETS.matcher(path).matches()));
  }

  /** Extracts the words that may be paths. A glob is replaced by the folder in which it starts. */
  private static Stream<String> names(String text) {
    return Stream.concat(
            QUOTED.matcher(text).results().map(quoted -> quoted.group(1)),
            Stream.of(text.split("[\\s`\"'<>()\\[\\],;|、。]+")))
        .filter(word -> word.length() < 300)
        .map(
            word ->
                word.replaceAll("^[@*]+|(?:#.*|:\\d[\\d-]*)?[.:!?*]*$", "")
                    .replaceFirst("(?<=/)[^/]*\\*.*", ""))
        .filter(word -> word.contains("/") || word.contains("."))
        .distinct();
  }
}
