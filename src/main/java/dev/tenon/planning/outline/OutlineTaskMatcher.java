package dev.tenon.planning.outline;

import dev.tenon.planning.outline.OutlineNode.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where two lists of tasks describe the same work, by their ids and the words they share. */
final class OutlineTaskMatcher {
  private static final int STEM = 5;
  private static final int SHORT_TEXT = 30;
  private static final double MOST = 0.6;
  private static final Pattern BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern FILLER =
      Pattern.compile(
          "[a-z]{0,2}|the|and|for|with|from|into|that|can|all|add|build|create|implement|support|basic|core|new"
              + "|advanced|enhanced?|complete|extend|update|users?|features?|system");
  private static final Pattern ENDING = Pattern.compile("(?<=...)(ing|ers?|ed|es|e|s)$");
  private static final Pattern LATER = Pattern.compile("(?i)\\b(future|later)\\b");
  private static final Pattern CEREMONY =
      Pattern.compile(
          "(?i)\\b(alpha|beta|ga|launch|release|rollout|kick-?off|prototype|vertical slice|polish|pilot"
              + "|general availability|sign-?off|gold|soak|dogfood|q[1-4]|20\\d\\d)\\b");

  private OutlineTaskMatcher() {}

  /** The tasks, each with the others that describe it, and then the others that none describes. */
  static List<OutlineTask> merge(List<OutlineTask> tasks, List<OutlineTask> others) {
    var rest = new ArrayList<OutlineTask>();
    return extend(enrich(tasks, others, rest::add), rest);
  }

  /** The tasks, each with the text of the others that describe it. */
  static List<OutlineTask> enrich(List<OutlineTask> tasks, List<OutlineTask> others) {
    return enrich(tasks, others, unused -> {});
  }

  private static List<OutlineTask> enrich(
      List<OutlineTask> tasks, List<OutlineTask> others, Consumer<OutlineTask> unmatched) {
    var enriched = new ArrayList<>(tasks);
    var terms = terms(tasks);
    for (var other : others) {
      int at = closest(terms, other);
      if (at >= 0) {
        enriched.set(at, enriched.get(at).absorb(other));
      } else {
        unmatched.accept(other);
      }
    }
    return enriched;
  }

  /** The tasks, and then the others whose titles say something new. */
  static List<OutlineTask> extend(List<OutlineTask> tasks, List<OutlineTask> others) {
    if (others.isEmpty()) {
      return tasks;
    }
    var extended = new ArrayList<>(tasks);
    var terms = new ArrayList<>(terms(tasks));
    for (var other : others) {
      var added = Terms.of(other);
      int at = 0;
      while (at < terms.size() && !added.repeats(terms.get(at))) {
        at++;
      }
      if (at < terms.size()) {
        extended.set(at, extended.get(at).absorb(other));
        continue;
      }
      extended.add(other);
      if (other.node().isHeading()) {
        terms.add(added);
      }
    }
    return extended;
  }

  /** The features and the roadmap's other work, phase by phase, and then what has no phase. */
  static List<OutlineTask> schedule(List<OutlineTask> features, List<OutlineTask> plan) {
    if (plan.isEmpty()) {
      return features;
    }
    var placed = new ArrayList<>(features);
    var unmatched = new ArrayList<OutlineTask>();
    var terms = terms(features);
    for (var step : plan) {
      var meant = meant(terms, step);
      for (int i : meant) {
        var feature = meant.size() == 1 ? placed.get(i).absorb(step) : placed.get(i);
        placed.set(i, feature.stage() == null ? feature.staged(stage(step)) : feature);
      }
      if (meant.isEmpty() && isWork(step)) {
        unmatched.add(step.staged(stage(step)));
      }
    }
    var ranks = new IdentityHashMap<OutlineNode, Integer>();
    plan.stream()
        .map(OutlineTaskMatcher::stage)
        .filter(Objects::nonNull)
        .forEach(stage -> ranks.putIfAbsent(stage, ranks.size()));
    return Stream.concat(withSiblings(placed).stream(), unmatched.stream())
        .sorted(Comparator.comparingInt(task -> ranks.getOrDefault(task.stage(), ranks.size())))
        .toList();
  }

  /** Outside a phase, a step is a phase of its own, unless it is one bullet among equals. */
  private static @Nullable OutlineNode stage(OutlineTask step) {
    var kind = step.node().kind();
    return step.stage() != null || kind == Kind.BULLET || kind == Kind.TODO
        ? step.stage()
        : step.node();
  }

  /** The features that a step cites or names, or else the one whose name is most like its own. */
  private static List<Integer> meant(List<Terms> features, OutlineTask step) {
    var cited = OutlineIds.mentioned(step.node().text() + " " + step.node().source());
    var said = stems(step.node().text());
    var own = Terms.of(step).name();
    var named = new ArrayList<Integer>();
    List<Integer> alike = List.of();
    double best = 0;
    for (int i = 0; i < features.size(); i++) {
      var feature = features.get(i);
      if (!Collections.disjoint(feature.covers(), cited) || isSaid(feature.name(), said)) {
        named.add(i);
      }
      double likeness = Math.min(share(own, feature.name()), share(feature.name(), own));
      if (likeness > best && likeness >= 0.5 && share(own, feature.text()) > MOST) {
        best = likeness;
        alike = List.of(i);
      }
    }
    return named.isEmpty() ? alike : named;
  }

  /** The order of the words tells "CSV to JSON" from "JSON to CSV". */
  private static boolean isSaid(Set<String> name, List<String> said) {
    int at = 0;
    for (var word : name) {
      int next = said.subList(at, said.size()).indexOf(word);
      if (next < 0) {
        return false;
      }
      at += next + 1;
    }
    return at > 0;
  }

  /** A feature that the roadmap leaves out goes with its neighbour under the same heading. */
  private static List<OutlineTask> withSiblings(List<OutlineTask> features) {
    var stages = new IdentityHashMap<OutlineNode, OutlineNode>();
    for (var feature : features) {
      var group = feature.parent();
      if (group != null && feature.stage() != null && !OutlineTitles.subject(group).isEmpty()) {
        stages.putIfAbsent(group, feature.stage());
      }
    }
    var placed = new ArrayList<OutlineTask>();
    for (var feature : features) {
      if (feature.stage() != null) {
        stages.replace(feature.parent(), feature.stage());
      }
      placed.add(feature.stage() == null ? feature.staged(stages.get(feature.parent())) : feature);
    }
    return placed;
  }

  /** A row of dates, or a phase that has only a number, names nothing to build. */
  private static boolean isWork(OutlineTask step) {
    var node = step.node();
    return !isCeremony(step)
        && (node.kind() == Kind.ROW
            ? OutlineTable.listsWork(node)
            : node.kind() != Kind.PARAGRAPH && !OutlineTitles.subject(node).isEmpty());
  }

  /** Whether a roadmap entry marks a date, such as "Public beta", and is nothing to build. */
  static boolean isCeremony(OutlineTask step) {
    return CEREMONY.matcher(step.title()).find() && !OutlineTitles.isImperative(step.title());
  }

  /** What is compared of a task. Work for later is never the same as work for now. */
  private record Terms(
      Set<String> name, Set<String> title, Set<String> text, List<String> covers, boolean later) {
    static Terms of(OutlineTask task) {
      boolean later =
          Stream.concat(task.above().stream(), Stream.of(task.node()))
              .anyMatch(node -> node.isHeading() && LATER.matcher(node.text()).find());
      return new Terms(
          words(OutlineTitles.shortName(task.node())),
          words(task.title()),
          words(task.title() + " " + task.node().source()),
          task.covers(),
          later);
    }

    boolean repeats(Terms earlier) {
      boolean elaborates =
          later && earlier.later && earlier.title.size() > 1 && title.containsAll(earlier.title);
      return covers.isEmpty() && (elaborates || (!title.isEmpty() && title.equals(earlier.title)));
    }
  }

  private static List<Terms> terms(List<OutlineTask> tasks) {
    return tasks.stream().map(Terms::of).toList();
  }

  /** The index of the task that has most of the other's name in it, or -1. */
  private static int closest(List<Terms> tasks, OutlineTask other) {
    var own = Terms.of(other);
    var name = own.name();
    var text = own.text();
    int best = -1;
    double bestScore = 0;
    for (int i = 0; i < tasks.size(); i++) {
      var task = tasks.get(i);
      if (!Collections.disjoint(task.covers(), other.covers())) {
        return i;
      }
      double inText = share(name, task.text());
      double quoted = share(task.title(), text);
      if (inText <= MOST && quoted <= MOST) {
        continue;
      }
      double inTitle = share(name, task.title());
      // A long text holds the words of many titles by chance.
      boolean same = inText > MOST || text.size() <= SHORT_TEXT || inTitle > 0;
      double score = inTitle + inText + quoted;
      if (same && task.later() == own.later() && score > bestScore) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  private static double share(Set<String> words, Set<String> within) {
    int shared = 0;
    for (var word : words) {
      shared += within.contains(word) ? 1 : 0;
    }
    return shared == 0 ? 0 : (double) shared / words.size();
  }

  private static Set<String> words(String text) {
    return new LinkedHashSet<>(stems(text));
  }

  /** Cutting words short is stemming enough to match "parser" with "parsing". */
  private static List<String> stems(String text) {
    return BREAK
        .splitAsStream(text)
        .map(word -> word.toLowerCase(Locale.ROOT))
        .filter(word -> !FILLER.matcher(word).matches())
        .map(word -> ENDING.matcher(word).replaceFirst(""))
        .map(word -> word.substring(0, Math.min(STEM, word.length())))
        .toList();
  }
}
