package dev.tenon.workflow.plan.outline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds where two lists of tasks describe the same work, by their ids and the words they share. */
final class OutlineMatch {
  private static final int STEM = 5;
  private static final int SHORT_TEXT = 30;
  private static final Pattern BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern FILLER =
      Pattern.compile(
          "[a-z]{0,2}|the|and|for|with|from|into|that|can|all|add|build|create|implement|support|basic|core|new"
              + "|advanced|enhanced?|complete|extend|update|users?|features?|system");
  private static final Pattern LATER = Pattern.compile("(?i)\\b(future|later)\\b");
  private static final Pattern CEREMONY =
      Pattern.compile(
          "(?i)\\b(alpha|beta|ga|launch|release|rollout|kick-?off|prototype|vertical slice|polish|pilot"
              + "|general availability|sign-?off|gold|soak|dogfood|q[1-4]|20\\d\\d)\\b");

  private OutlineMatch() {}

  /** The tasks, each with the others that describe it, and then the others that none describes. */
  static List<OutlineTask> merge(List<OutlineTask> tasks, List<OutlineTask> others) {
    var merged = enrich(tasks, others);
    var terms = terms(tasks);
    return extend(merged, others.stream().filter(other -> closest(terms, other) < 0).toList());
  }

  /** The tasks, each with the text of the others that describe it. */
  static List<OutlineTask> enrich(List<OutlineTask> tasks, List<OutlineTask> others) {
    var enriched = new ArrayList<>(tasks);
    var terms = terms(tasks);
    for (var other : others) {
      int at = closest(terms, other);
      if (at >= 0) {
        enriched.set(at, enriched.get(at).absorb(other));
      }
    }
    return enriched;
  }

  /** The tasks, and then the others whose titles say something new. */
  static List<OutlineTask> extend(List<OutlineTask> tasks, List<OutlineTask> others) {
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

  /** The features, each in the first phase that names it, and then the roadmap's other work. */
  static List<OutlineTask> schedule(List<OutlineTask> features, List<OutlineTask> plan) {
    var scheduled = new ArrayList<>(features);
    var terms = terms(features);
    for (var step : plan) {
      var stage = step.stage() == null ? step.node() : step.stage();
      var cited = OutlineIds.mentioned(step.node().text() + " " + step.node().source());
      var said = words(step.node().text());
      boolean named = false;
      for (int i = 0; i < features.size(); i++) {
        var feature = scheduled.get(i);
        if (!Collections.disjoint(feature.covers(), cited)
            || share(terms.get(i).name(), said) == 1) {
          named = true;
          scheduled.set(i, feature.stage() == null ? feature.staged(stage) : feature);
        }
      }
      boolean entry = step.node().isEntry() && step.node().kind() != OutlineNode.Kind.ROW;
      if (!named && entry && !isCeremony(step) && closest(terms, step) < 0) {
        scheduled.add(step);
      }
    }
    // An order that places only some of the features would put the rest first.
    if (scheduled.stream().limit(features.size()).filter(f -> f.stage() != null).count() * 4
        < features.size() * 3L) {
      scheduled.replaceAll(task -> task.staged(null));
    }
    return scheduled;
  }

  /** Whether a roadmap entry marks a date, such as "Public beta", and is nothing to build. */
  static boolean isCeremony(OutlineTask step) {
    return CEREMONY.matcher(step.title()).find();
  }

  /** What is compared of a task. Work for later is never the same as work for now. */
  private record Terms(
      Set<String> name, Set<String> title, Set<String> text, List<String> covers, boolean later) {
    static Terms of(OutlineTask task) {
      boolean later =
          Stream.concat(task.above().stream(), Stream.of(task.node()))
              .anyMatch(node -> node.isHeading() && LATER.matcher(node.text()).find());
      return new Terms(
          words(OutlineTitles.name(task.node()).replaceAll("\\(.*\\)|: .*", "")),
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
      // A long text holds the words of many titles by chance.
      boolean telling = text.size() <= SHORT_TEXT || share(name, task.title()) > 0;
      boolean same = share(name, task.text()) > 0.6 || (telling && share(task.title(), text) > 0.6);
      double score =
          share(name, task.title()) + share(name, task.text()) + share(task.title(), text);
      if (same && task.later() == own.later() && score > bestScore) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  private static double share(Set<String> words, Set<String> within) {
    return words.isEmpty()
        ? 0
        : (double) words.stream().filter(within::contains).count() / words.size();
  }

  /** Cutting words short is stemming enough to match "parser" with "parsing". */
  private static Set<String> words(String text) {
    return BREAK
        .splitAsStream(text)
        .map(word -> word.toLowerCase(Locale.ROOT))
        .filter(word -> !FILLER.matcher(word).matches())
        .map(word -> word.replaceFirst("(?<=...)(ing|ers?|ed|es|e|s)$", ""))
        .map(word -> word.substring(0, Math.min(STEM, word.length())))
        .collect(Collectors.toSet());
  }
}
