package dev.tenon.project.knowledge;

import dev.tenon.format.RuleFileText;
import dev.tenon.model.PathSet;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Subfolder;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.Yaml;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;

/**
 * One parsed file of rules.
 *
 * @param name the file's path as messages show it
 * @param area the area's name, which is empty for {@code rules.md} and {@code rules/base.md}
 * @param paths the paths that the area covers; if there are none, it covers every file
 * @param foreignPath the path from the project's root if the file is another tool's, or else ""
 * @param usedFrom where the project lies, if the file belongs to a project further up
 */
public record RuleFile(
    Path path,
    String name,
    String area,
    List<String> paths,
    RuleFileText text,
    String foreignPath,
    Subfolder usedFrom) {
  public static final String PATTERN_HINT =
      "write a Java regular expression, with \\ before any literal ( [ . * + ? or |";

  public static RuleFile read(Project project, Path path) {
    String name = project.displayPath(path);
    return of(project, path, new RuleFileText(project.read(path).content(), name));
  }

  public static RuleFile of(Project project, Path path, RuleFileText text) {
    String name = project.displayPath(path);
    boolean general =
        path.equals(project.file(ProjectRules.PROJECT))
            || path.equals(project.file(ProjectRules.BASE));
    List<String> paths = text.yaml().strings("paths");
    return general
        ? new RuleFile(path, name, "", List.of(), text, "", Subfolder.ROOT)
        : new RuleFile(
            path,
            name,
            path.getFileName().toString().replaceFirst("\\.md$", ""),
            paths,
            text,
            "",
            Subfolder.ROOT);
  }

  /**
   * Returns another tool's rules, without those that one of Tenon's own files has for the same
   * files.
   */
  static Optional<RuleFile> ofForeign(
      Project project, ForeignRulesOrDescription source, List<RuleFile> own) {
    Set<String> known =
        own.stream()
            .filter(file -> file.paths.isEmpty() || file.area.equals(source.area()))
            .flatMap(file -> file.rules().stream())
            .map(rule -> TextSimilarity.key(rule.text()))
            .collect(Collectors.toSet());
    String name = project.displayPathFromRoot(source.path());
    ConflictMarkerGuard.refuse(source.text(), name, 1);
    var reader = new ForeignRuleReader(source.text());
    List<ForeignRuleReader.Found> kept =
        reader.rules().stream()
            .filter(
                rule ->
                    source.kind() != ForeignRulesOrDescription.Kind.CONSTITUTION
                        || rule.isPrinciple())
            .filter(rule -> rule.keys().noneMatch(known::contains))
            .toList();
    return kept.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new RuleFile(
                project.root().resolve(source.path()),
                name,
                source.area(),
                source.globs(),
                reader.textWith(kept, name),
                source.path(),
                Subfolder.ROOT));
  }

  /** Returns these rules as they apply in a subfolder, or nothing if they cover no file there. */
  Optional<RuleFile> inSubfolder(Subfolder folder) {
    List<String> inside = folder.patterns(paths);
    return inside.isEmpty() && !paths.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new RuleFile(
                path,
                name,
                area,
                inside,
                text,
                foreignPath.isEmpty() ? "" : folder.reach(foreignPath),
                new Subfolder((usedFrom.path() + "/" + folder.path()).replaceFirst("^/", ""))));
  }

  public List<ProjectRule> rules() {
    return text.items().stream().map(item -> new ProjectRule(this, item)).toList();
  }

  public String level() {
    return !area.isEmpty() ? "area" : path.endsWith(ProjectRules.BASE) ? "base" : "project";
  }

  /** Whether these rules cover this file, or everything in this folder or glob. */
  public boolean governs(String file) {
    return paths.isEmpty() || new PathSet(paths).contains(file);
  }

  /** Whether these rules may cover any of these files, folders and globs. True if none is given. */
  boolean mayGovernAny(Collection<String> files) {
    return paths.isEmpty() || files.isEmpty() || new PathSet(paths).overlaps(new PathSet(files));
  }

  /** Whether this rule file overlaps the other one, and is the more specific of the two. */
  public boolean isMoreSpecificThan(RuleFile other) {
    return other.mayGovernAny(paths) && specificity(paths) > other.specificity(paths);
  }

  /**
   * Returns how specific this rule file is for these files. The more path segments its best
   * matching path names without a wildcard, the higher the number is.
   */
  int specificity(Collection<String> files) {
    if (area.isEmpty()) {
      return path.endsWith(ProjectRules.BASE) ? -2 : -3;
    }
    var wanted = new PathSet(files);
    return paths.stream()
        .filter(one -> files.isEmpty() || new PathSet(List.of(one)).overlaps(wanted))
        .mapToInt(
            one ->
                Arrays.stream(one.split("[/\\\\]"))
                    .mapToInt(part -> part.matches("[*.]*") ? 0 : part.contains("*") ? 1 : 2)
                    .sum())
        .max()
        .orElse(-1);
  }

  /**
   * Returns the file's problems. An error means that a rule was meant to be enforced but cannot be.
   */
  List<PlanProblem> problems() {
    var problems = new ArrayList<>(text.problems());
    Yaml yaml = text.yaml();
    paths.stream()
        .filter(one -> !PathSet.staysInside(one))
        .forEach(
            one ->
                problems.add(
                    PlanProblem.error(
                        yaml.line("paths"),
                        ErrorCode.BAD_PATH,
                        List.of(),
                        "`" + one + "` is outside the project",
                        "write a path from the project's root")));
    if (area.isEmpty() && !yaml.strings("paths").isEmpty()) {
      problems.add(
          PlanProblem.warning(
              yaml.line("paths"),
              ErrorCode.UNUSED_PATHS,
              List.of(),
              "these rules apply to every file, whatever `paths` says",
              "move them to .tenon/rules/<area>.md"));
    }
    yaml.unknownKeys().stream()
        .filter(key -> key.suggestion() != null)
        .forEach(
            key ->
                problems.add(
                    PlanProblem.warning(
                        key.line(),
                        ErrorCode.UNKNOWN_KEY,
                        List.of(),
                        key.message(),
                        key.remedy())));
    text.items().stream()
        .flatMap(item -> item.values().stream())
        .filter(value -> value.key().equals(RuleFileText.FORBID))
        .forEach(
            value ->
                patternError(value.text())
                    .ifPresent(
                        flaw ->
                            problems.add(
                                PlanProblem.error(
                                    value.line(),
                                    ErrorCode.BAD_PATTERN,
                                    List.of(),
                                    flaw,
                                    PATTERN_HINT))));

    return problems;
  }

  /** Returns an error message if the text is not a valid regular expression. */
  public static Optional<String> patternError(String pattern) {
    try {
      var unused = Pattern.compile(pattern);
      return Optional.empty();
    } catch (PatternSyntaxException e) {
      return Optional.of(
          Strings.codeSpan(pattern) + " is not a valid regular expression: " + e.getDescription());
    }
  }
}
