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
  private static final double MATCH_THRESHOLD = 0.6;
  private static final Pattern BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern FILLER =
      Pattern.compile(
          "[a-z]{0,2}|the|and|for|with|from|into|that|can|all|add|build|create|implement|support|basic|core|new"
              + "|advanced|enhanced?|complete|extend|update|users?|features?|system");
  private static final Pattern ENDING = Pattern.compile("(?<=...)(ing|ers?|ed|es|e|s)$");
  private static final Pattern LATER = Pattern.compile("(?i)\\b(future|later)\\b");
  private static final Pattern MILESTONE =
      Pattern.compile(
          "(?i)\\b(alpha|beta|ga|launch|release|rollout|kick-?off|prototype|vertical slice|polish|pilot"
              + "|general availability|sign-?off|gold|soak|dogfood|q[1-4]|20\\d\\d)\\b");

  private OutlineTaskMatcher() {}

  /** Merges each of the other tasks into the task that it describes, and appends the rest. */
  static List<OutlineTask> merge(List<OutlineTask> tasks, List<OutlineTask> others) {
    var rest = new ArrayList<OutlineTask>();
    return extend(enrich(tasks, others, rest::add), rest);
  }

  /** Merges each of the other tasks into the task that it describes, and drops the rest. */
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
        enriched.set(at, enriched.get(at).mergedWith(other));
      } else {
        unmatched.accept(other);
      }
    }
    return enriched;
  }

  /** Appends the other tasks, except that one that repeats a title is merged into that task. */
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
        extended.set(at, extended.get(at).mergedWith(other));
        continue;
      }
      extended.add(other);
      if (other.node().isHeading()) {
        terms.add(added);
      }
    }
    return extended;
  }

  /**
   * Assigns the features to the roadmap's phases, and adds roadmap work that matches no feature.
   * The result is sorted by phase, and tasks without a phase come last.
   */
  static List<OutlineTask> assignPhases(List<OutlineTask> features, List<OutlineTask> plan) {
    if (plan.isEmpty()) {
      return features;
    }
    var placed = new ArrayList<>(features);
    var unmatched = new ArrayList<OutlineTask>();
    var terms = terms(features);
    for (var step : plan) {
      var matches = featuresOfStep(terms, step);
      for (int i : matches) {
        var feature = matches.size() == 1 ? placed.get(i).mergedWith(step) : placed.get(i);
        placed.set(i, feature.stage() == null ? feature.withStage(stage(step)) : feature);
      }
      if (matches.isEmpty() && isWork(step)) {
        unmatched.add(step.withStage(stage(step)));
      }
    }
    var ranks = new IdentityHashMap<OutlineNode, Integer>();
    plan.stream()
        .map(OutlineTaskMatcher::stage)
        .filter(Objects::nonNull)
        .forEach(stage -> ranks.putIfAbsent(stage, ranks.size()));
    return Stream.concat(inheritSiblingPhases(placed).stream(), unmatched.stream())
        .sorted(Comparator.comparingInt(task -> ranks.getOrDefault(task.stage(), ranks.size())))
        .toList();
  }

  /**
   * Returns a step's phase. A step outside any phase is its own phase, unless it is an item of an
   * unordered list.
   */
  private static @Nullable OutlineNode stage(OutlineTask step) {
    var kind = step.node().kind();
    return step.stage() != null || kind == Kind.BULLET || kind == Kind.TODO
        ? step.stage()
        : step.node();
  }

  /**
   * Returns the indexes of the features that a roadmap step cites or names, or else the index of
   * the feature with the most similar name.
   */
  private static List<Integer> featuresOfStep(List<Terms> features, OutlineTask step) {
    var cited =
        OutlineRequirementIdParser.mentionedIds(step.node().text() + " " + step.node().source());
    var textStems = stems(step.node().text());
    var own = Terms.of(step).name();
    var named = new ArrayList<Integer>();
    List<Integer> alike = List.of();
    double best = 0;
    for (int i = 0; i < features.size(); i++) {
      var feature = features.get(i);
      if (!Collections.disjoint(feature.covers(), cited)
          || occursInOrder(feature.name(), textStems)) {
        named.add(i);
      }
      double likeness =
          Math.min(sharedFraction(own, feature.name()), sharedFraction(feature.name(), own));
      if (likeness > best
          && likeness >= 0.5
          && sharedFraction(own, feature.text()) > MATCH_THRESHOLD) {
        best = likeness;
        alike = List.of(i);
      }
    }
    return named.isEmpty() ? alike : named;
  }

  /** Whether the name's words occur in the text in order. "CSV to JSON" is not "JSON to CSV". */
  private static boolean occursInOrder(Set<String> name, List<String> textStems) {
    int at = 0;
    for (var word : name) {
      int next = textStems.subList(at, textStems.size()).indexOf(word);
      if (next < 0) {
        return false;
      }
      at += next + 1;
    }
    return at > 0;
  }

  /** Gives each feature that has no phase the phase of its neighbour under the same heading. */
  private static List<OutlineTask> inheritSiblingPhases(List<OutlineTask> features) {
    var stages = new IdentityHashMap<OutlineNode, OutlineNode>();
    for (var feature : features) {
      var group = feature.parent();
      if (group != null
          && feature.stage() != null
          && !OutlineTaskTitleExtractor.subject(group).isEmpty()) {
        stages.putIfAbsent(group, feature.stage());
      }
    }
    var placed = new ArrayList<OutlineTask>();
    for (var feature : features) {
      if (feature.stage() != null) {
        stages.replace(feature.parent(), feature.stage());
      }
      placed.add(
          feature.stage() == null ? feature.withStage(stages.get(feature.parent())) : feature);
    }
    return placed;
  }

  /** Whether a roadmap step is work. A row of dates, or a phase with only a number, is not. */
  private static boolean isWork(OutlineTask step) {
    var node = step.node();
    return !isMilestone(step)
        && (node.kind() == Kind.ROW
            ? OutlineTableRowReader.listsWork(node)
            : node.kind() != Kind.PARAGRAPH && !OutlineTaskTitleExtractor.subject(node).isEmpty());
  }

  /** Whether a roadmap entry is a milestone, such as "Public beta", and not something to build. */
  static boolean isMilestone(OutlineTask step) {
    return MILESTONE.matcher(step.title()).find()
        && !OutlineTaskTitleExtractor.isImperative(step.title());
  }

  /**
   * The words and ids by which tasks are compared. {@code later} marks future work, which is kept
   * apart from current work.
   */
  private record Terms(
      Set<String> name, Set<String> title, Set<String> text, List<String> covers, boolean later) {
    static Terms of(OutlineTask task) {
      boolean later =
          Stream.concat(task.ancestors().stream(), Stream.of(task.node()))
              .anyMatch(node -> node.isHeading() && LATER.matcher(node.text()).find());
      return new Terms(
          words(OutlineTaskTitleExtractor.shortName(task.node())),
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

  /** Returns the index of the task that best matches {@code other}, or -1 if none is close. */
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
      double inText = sharedFraction(name, task.text());
      double quoted = sharedFraction(task.title(), text);
      if (inText <= MATCH_THRESHOLD && quoted <= MATCH_THRESHOLD) {
        continue;
      }
      double inTitle = sharedFraction(name, task.title());
      // A long text contains the words of many titles by chance, so it needs more evidence.
      boolean same = inText > MATCH_THRESHOLD || text.size() <= SHORT_TEXT || inTitle > 0;
      double score = inTitle + inText + quoted;
      if (same && task.later() == own.later() && score > bestScore) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  private static double sharedFraction(Set<String> words, Set<String> within) {
    int shared = 0;
    for (var word : words) {
      shared += within.contains(word) ? 1 : 0;
    }
    return shared == 0 ? 0 : (double) shared / words.size();
  }

  private static Set<String> words(String text) {
    return new LinkedHashSet<>(stems(text));
  }

  /** Stems the words by truncating them, which is enough to match "parser" with "parsing". */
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
