package dev.tenon.planning.outline;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a task's stated dependencies, such as "Depends on: FR1" or "Requires Storage". */
final class OutlineDependencyParser {
  private static final String FIRM =
      "depends (?:up)?on|dependent on|dependenc(?:y|ies)|prerequisites?|blocked by";
  private static final Pattern CLAUSE =
      Pattern.compile(
          "(?i)\\b(?<!\\bno |\\bnot |never |longer )(?:(?<firm>"
              + FIRM
              + "|(?<=\\()after)|requires|needs|(?<time>after))\\b(?<what>(?:[^.\\n|]|\\.\\w){1,200})");
  private static final Pattern LABEL =
      Pattern.compile("(?i)(?:.*\\. )?(?:" + FIRM + "|requires|needs):?");
  private static final Pattern NOISE = Pattern.compile("|the|an?|on|both|and|feature|task|first");

  private final List<OutlineTask> tasks;
  private final List<List<String>> names;

  OutlineDependencyParser(List<OutlineTask> tasks) {
    this.tasks = tasks;
    this.names =
        tasks.stream()
            .map(task -> words(OutlineTaskTitleExtractor.shortName(task.node())))
            .toList();
  }

  /** Returns the indexes of the tasks that this task depends on, whether cited by id or by name. */
  BitSet dependenciesOf(OutlineTask task) {
    var cited = new BitSet();
    var clause = CLAUSE.matcher(text(task.node()));
    while (clause.find()) {
      var ids = OutlineRequirementIdParser.mentionedIds(clause.group("what"));
      IntStream.range(0, tasks.size())
          .filter(i -> !Collections.disjoint(tasks.get(i).covers(), ids))
          .forEach(cited::set);
      // "After export, the file is deleted" describes the product's behaviour, not a dependency.
      if (clause.group("time") == null) {
        boolean firm = clause.group("firm") != null;
        for (var phrase : clause.group("what").split("[,;()]", -1)) {
          tasksNamedBy(phrase, firm).forEach(cited::set);
        }
      }
    }
    return cited;
  }

  /**
   * Finds the tasks that the phrase names. Part of a name is enough only in an explicit statement
   * such as "depends on", because "needs storage" is ordinary prose.
   */
  private List<Integer> tasksNamedBy(String phrase, boolean firm) {
    var words = words(phrase);
    if (words.isEmpty()) {
      return List.of();
    }
    var found = matching(words::equals);
    var parts = phrase.split(" (?:and|for|[&+–—-]) ", 2);
    if (found.isEmpty() && parts.length > 1) {
      return Arrays.stream(parts).flatMap(part -> tasksNamedBy(part, firm).stream()).toList();
    }
    if (found.isEmpty() && firm) {
      found = matching(name -> name.containsAll(words));
    }
    return found.size() == 1 ? found : List.of();
  }

  private List<Integer> matching(Predicate<List<String>> name) {
    return IntStream.range(0, names.size()).filter(i -> name.test(names.get(i))).boxed().toList();
  }

  /**
   * Returns the text to search for dependencies. Each cell of a table row, and each entry under a
   * label such as "Dependencies", is on its own line.
   */
  private static String text(OutlineNode node) {
    var text = new StringBuilder(node.text()).append('\n').append(node.source());
    for (var child : node.children()) {
      text.append('\n').append(child.text());
      if (LABEL.matcher(child.text()).matches()) {
        child.children().forEach(entry -> text.append("\nDepends on ").append(entry.text()));
      }
    }
    return text.toString();
  }

  private static List<String> words(String text) {
    return Arrays.stream(text.toLowerCase(Locale.ROOT).split("[^\\p{L}\\p{N}]+"))
        .filter(NOISE.asMatchPredicate().negate())
        .toList();
  }
}
