package dev.tenon.setup.rules;

import dev.tenon.model.PathSet;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The input of {@code rules add}.
 *
 * @param text the rules, one on each line, or empty if the user is to be asked
 * @param area "base", an area's name, or empty for {@code rules.md}
 * @param overrides the number or words of the more general rule that this rule replaces
 * @param lesson the name of the lesson that the rule is made from
 * @param whole whether the text is a single rule, even if it contains semicolons
 * @param force whether to add the rules without having a model compare them with existing ones
 */
@StoredAs("RuleRequest")
public record RuleAddArguments(
    String text,
    String area,
    List<String> paths,
    List<String> checks,
    List<String> patterns,
    @Nullable String overrides,
    @Nullable String lesson,
    boolean whole,
    boolean force) {

  /** Returns the area if the first word names one, as in {@code area:api}. */
  public static Optional<String> areaIn(List<String> words) {
    return words.stream()
        .limit(1)
        .filter(word -> word.matches("area:\\S+"))
        .map(word -> word.substring("area:".length()))
        .findFirst();
  }

  public static String textOf(List<String> words) {
    return RuleSplitter.joinArguments(words);
  }

  /** Whether the request has an option that applies to a single rule only, such as a check. */
  boolean hasSingleRuleOption() {
    return !checks.isEmpty() || !patterns.isEmpty() || overrides != null || lesson != null;
  }

  boolean isGeneral() {
    return area.isEmpty() || area.equals("base");
  }

  /** Returns the path of the rule file, relative to {@code .tenon}. */
  String file() {
    return area.isEmpty() ? ProjectRules.PROJECT : "rules/" + area + ".md";
  }

  void requireValid() {
    require(
        area.isEmpty() || area.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]{0,59}"),
        "`" + area + "` is not a valid name for an area",
        "use letters, digits and hyphens, as in --area api");
    require(
        paths.isEmpty() || !isGeneral(),
        "--paths can be used only with an area",
        "name an area, as in --area api --paths src/api");
    paths.forEach(
        path ->
            require(
                !path.isBlank() && path.equals(Strings.oneLine(path)) && PathSet.staysInside(path),
                "`" + path + "` is not a path in the project",
                "write a path, folder or glob from the project's root"));
    Stream.concat(checks.stream(), patterns.stream())
        .forEach(
            value ->
                require(
                    !value.isBlank()
                        && value.lines().count() == 1
                        && value.equals(Strings.printable(value))
                        && !value.endsWith("\n"),
                    "a rule's command or pattern must be a single line that is not empty",
                    "put a longer command in a script"));
    patterns.forEach(
        pattern ->
            RuleFile.patternError(pattern)
                .ifPresent(
                    flaw -> {
                      throw new InputException(ErrorCode.BAD_PATTERN, flaw, RuleFile.PATTERN_HINT);
                    }));
  }

  static void require(boolean holds, String cause, String remedy) {
    if (!holds) {
      throw new InputException(ErrorCode.USAGE, cause, remedy);
    }
  }
}
