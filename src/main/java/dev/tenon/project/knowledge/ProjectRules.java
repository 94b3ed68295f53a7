package dev.tenon.project.knowledge;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.RuleFileText;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Subfolder;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.ProjectRootFinder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rules in the user's checkout, in this order: {@code rules.md}, {@code rules/base.md}, and the
 * files for areas of the project. Other tools' rules come before Tenon's own of the same level.
 * Paths are from the project's root.
 *
 * @param withdrawn the keys of the rules that were copied from another tool's file and have since
 *     been removed there
 */
public record ProjectRules(List<RuleFile> files, Set<String> withdrawn) {
  public static final String PROJECT = "rules.md";
  public static final String BASE = "rules/base.md";

  public static ProjectRules of(Project project) {
    // Rules also apply when a sparse checkout leaves their files out.
    Stream<RuleFile> leftOut =
        Stream.of(PROJECT, "rules")
            .flatMap(name -> project.sparseExcludedFiles(project.file(name)).entrySet().stream())
            .filter(file -> file.getKey().toString().endsWith(".md"))
            .map(
                file ->
                    RuleFile.of(
                        project,
                        file.getKey(),
                        new RuleFileText(
                            file.getValue().content(), project.displayPath(file.getKey()))));
    List<RuleFile> own =
        Stream.concat(paths(project).stream().map(path -> RuleFile.read(project, path)), leftOut)
            .toList();
    Stream<RuleFile> inherited =
        ProjectRootFinder.enclosing(project).stream()
            .flatMap(
                outer ->
                    of(outer).files.stream()
                        .flatMap(
                            file ->
                                file
                                    .inSubfolder(
                                        new Subfolder(
                                            FileOperations.relative(outer.root(), project.root())))
                                    .stream()));
    List<ForeignRulesOrDescription> sources = new ForeignKnowledgeFiles(project).rules().toList();
    Stream<RuleFile> foreign =
        sources.stream().flatMap(source -> RuleFile.ofForeign(project, source, own).stream());
    return new ProjectRules(
        in(Stream.of(inherited, foreign, own.stream()).flatMap(some -> some)).files,
        sources.isEmpty()
            ? Set.of()
            : new LegacyImportedFileCopies(project).withdrawnRules(sources));
  }

  public static ProjectRules in(Stream<RuleFile> files) {
    return new ProjectRules(
        files
            .sorted(
                Comparator.comparingInt(
                        (RuleFile file) -> Math.min(-1, file.specificity(List.of())))
                    .thenComparing(RuleFile::area))
            .toList(),
        Set.of());
  }

  public static List<Path> paths(Project project) {
    return Stream.concat(
            Stream.of(PROJECT, BASE).map(project::file),
            FileOperations.list(project.file("rules")).stream())
        .distinct()
        .filter(
            path ->
                path.getFileName().toString().matches("[^.].*\\.md") && Files.isRegularFile(path))
        .toList();
  }

  public List<PlanProblem> problems(RuleFile file) {
    var problems = new ArrayList<>(file.problems());
    List<ProjectRule> general =
        all().stream().filter(rule -> file.isMoreSpecificThan(rule.file())).toList();
    file.text().items().stream()
        .flatMap(item -> item.values().stream())
        .filter(
            value ->
                value.key().equals(RuleFileText.OVERRIDES)
                    && general.stream().noneMatch(rule -> rule.hasText(value.text())))
        .forEach(
            value ->
                problems.add(
                    PlanProblem.warning(
                        value.line(),
                        ErrorCode.UNKNOWN_RULE,
                        List.of(),
                        "`overrides` does not match the text of any more general rule",
                        "set `overrides` to the whole text of that rule, or remove it")));
    file.rules().stream()
        .filter(this::isWithdrawn)
        .forEach(
            rule ->
                problems.add(
                    PlanProblem.warning(
                        rule.item().line(),
                        ErrorCode.UNKNOWN_RULE,
                        List.of(),
                        "this is a copy of another tool's rule that has since been changed or removed, so no agent gets it",
                        "remove it, or reword it to make it a rule of your own")));
    problems.sort(PlanProblem.BY_LOCATION);
    return problems;
  }

  /** Throws if a rule file has an error. Otherwise work would land without that rule's checks. */
  public ProjectRules requireValid() {
    for (RuleFile file : files) {
      problems(file).stream()
          .filter(PlanProblem::isError)
          .findFirst()
          .ifPresent(
              error -> {
                throw new InputException(
                    error.code(), file.name(), error.line(), error.message(), error.remedy());
              });
    }
    return this;
  }

  /** Returns all rules, in the order in which the commands number them. */
  public List<ProjectRule> all() {
    return files.stream().flatMap(file -> file.rules().stream()).toList();
  }

  /**
   * Returns the rule files that may apply to these paths, the most specific last. If no path is
   * given, it returns all rule files.
   */
  public List<RuleFile> filesFor(Collection<String> paths) {
    return files.stream()
        .filter(file -> file.mayGovernAny(paths))
        .sorted(Comparator.comparingInt(file -> file.specificity(paths)))
        .toList();
  }

  /**
   * Whether a rule applies to a file: the rule's area covers the file, and no more specific rule
   * overrides it there.
   */
  public boolean appliesTo(ProjectRule rule, String path) {
    return rule.file().governs(path) && overridingRule(rule, path).isEmpty();
  }

  /**
   * Returns an overriding rule, if this rule is overridden in all of the given paths that it
   * covers.
   */
  public Optional<ProjectRule> overridingRule(ProjectRule rule, Collection<String> paths) {
    List<Optional<ProjectRule>> winners =
        paths.stream()
            .filter(path -> rule.file().mayGovernAny(List.of(path)))
            .map(path -> overridingRule(rule, path))
            .toList();
    return winners.isEmpty() || winners.contains(Optional.<ProjectRule>empty())
        ? Optional.empty()
        : winners.get(0);
  }

  private Optional<ProjectRule> overridingRule(ProjectRule rule, String path) {
    List<String> one = List.of(path);
    return all().stream()
        .filter(
            other ->
                other.overrides(rule)
                    && other.file().governs(path)
                    && other.file().specificity(one) > rule.file().specificity(one))
        .findFirst();
  }

  /** Returns the rules whose check commands must pass after a change to these files. */
  public List<ProjectRule> rulesWithChecksFor(Collection<String> changed) {
    return all().stream()
        .filter(rule -> !rule.checks().isEmpty())
        .filter(
            rule ->
                changed.isEmpty()
                    ? rule.file().paths().isEmpty()
                    : changed.stream().anyMatch(path -> appliesTo(rule, path)))
        .toList();
  }

  public List<ApprovedCommandStore.Item> commands() {
    return commands(all());
  }

  public static List<ApprovedCommandStore.Item> commands(List<ProjectRule> rules) {
    return rules.stream()
        .flatMap(
            rule ->
                rule.checks().stream()
                    .map(
                        check ->
                            new ApprovedCommandStore.Item("rule at " + rule.location(), check)))
        .toList();
  }

  /**
   * Formats the rules for a model that works on these paths. The text is never shortened. If no
   * path is given, another tool's rules for certain files are only listed, because that tool loads
   * them only for a file that matches.
   */
  public String formatForPrompt(Collection<String> paths) {
    var parts = new ArrayList<String>();
    var listed = new ArrayList<String>();
    for (RuleFile file : filesFor(paths)) {
      if (paths.isEmpty() && !file.foreignPath().isEmpty() && !file.paths().isEmpty()) {
        listed.add(
            Strings.codeSpan(file.foreignPath()) + ", for " + Strings.codeSpans(file.paths()));
        continue;
      }
      String text =
          file.text()
              .promptTextWithout(
                  file.rules().stream()
                      .filter(rule -> isWithdrawn(rule) || overridingRule(rule, paths).isPresent())
                      .map(ProjectRule::item)
                      .toList());
      if (!text.isEmpty()) {
        parts.add(
            "### "
                + heading(file)
                + "\n\n"
                + (file.foreignPath().isEmpty() ? text : text.replaceAll("\n{3,}", "\n\n")));
      }
    }
    if (!listed.isEmpty()) {
      parts.add(
          "### Rules for certain files\n\nRead each of these before you work on a file that matches its pattern:\n"
              + MarkdownSections.list(listed.stream()));
    }
    return String.join("\n\n", parts);
  }

  private boolean isWithdrawn(ProjectRule rule) {
    return rule.item().values().isEmpty() && withdrawn.contains(TextSimilarity.key(rule.text()));
  }

  private static String heading(RuleFile file) {
    if (file.area().isEmpty() && file.foreignPath().isEmpty()) {
      return file.path().endsWith(BASE) ? "Conventions of the code" : "For the whole project";
    }
    return (file.foreignPath().isEmpty()
            ? "The area " + file.area()
            : "From " + Strings.codeSpan(file.foreignPath()))
        + (file.paths().isEmpty()
            ? ""
            : ", only for " + file.paths().stream().map(Strings::codeSpan).collect(joining(", ")));
  }
}
