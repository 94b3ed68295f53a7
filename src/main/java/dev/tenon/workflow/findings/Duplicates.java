package dev.tenon.workflow.findings;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.os.StoredAs;
import dev.tenon.os.TenonException;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes one finding of those that name the same fault. */
final class Duplicates {
  static final String REDUCER = "reviewer-reducer";
  private static final int NEAR = 3;
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");
  private static final Set<String> FILLERS =
      Set.of(
          "a", "an", "the", "is", "are", "in", "of", "to", "for", "on", "and", "it", "no", "not",
          "has");

  @StoredAs("Groups")
  record Groups(
      @JsonPropertyDescription("Each holds the numbers of findings that one fix would settle")
          List<List<Integer>> groups) {}

  private Duplicates() {}

  /** Those that are worded alike are merged at once. A model is asked about other neighbours. */
  static List<Finding> merged(List<Finding> findings, Workbench bench, String key) {
    var distinct = new ArrayList<Finding>();
    for (Finding finding : findings) {
      IntStream.range(0, distinct.size())
          .filter(at -> areNear(distinct.get(at), finding) && areAlike(distinct.get(at), finding))
          .findFirst()
          .ifPresentOrElse(
              at -> distinct.set(at, merge(distinct.get(at), finding)),
              () -> distinct.add(finding));
    }
    List<Finding> doubtful =
        distinct.stream()
            .filter(
                one ->
                    distinct.stream()
                        .anyMatch(
                            other ->
                                areNear(one, other)
                                    && !one.specialists().equals(other.specialists())))
            .toList();
    var taken = new HashSet<Integer>();
    for (List<Integer> numbers : groups(doubtful, bench, key)) {
      List<Finding> group =
          numbers.stream()
              .filter(number -> number >= 1 && number <= doubtful.size() && taken.add(number))
              .map(number -> doubtful.get(number - 1))
              .toList();
      if (!group.isEmpty()
          && group.stream().allMatch(member -> member.file().equals(group.get(0).file()))) {
        distinct.removeAll(group);
        distinct.add(group.stream().reduce(Duplicates::merge).orElseThrow());
      }
    }
    distinct.sort(Finding.WORST_FIRST);
    return distinct;
  }

  private static List<List<Integer>> groups(List<Finding> findings, Workbench bench, String key) {
    if (findings.isEmpty() || !bench.flow().canThink(REDUCER)) {
      return List.of();
    }
    String list =
        IntStream.range(0, findings.size())
            .mapToObj(
                at ->
                    (at + 1)
                        + ". "
                        + findings.get(at).place()
                        + ": "
                        + findings.get(at).title()
                        + "\n   "
                        + findings.get(at).detail())
            .collect(joining("\n"));
    String prompt =
        new Prompts(bench.project())
            .render("review-merge", Map.of("findings", Prompts.material(list)));
    try {
      return bench.flow().think(key, REDUCER, prompt, Groups.class, any -> List.of()).groups;
    } catch (TenonException e) {
      Panel.rethrowUnlessReviewersFault(e);
      bench.listener().note("The " + REDUCER + " failed, so a fault may be listed twice.");
      return List.of();
    }
  }

  private static boolean areNear(Finding one, Finding other) {
    return one.file().equals(other.file()) && Math.abs(one.line() - other.line()) <= NEAR;
  }

  /** Whether a new finding is one of an earlier review, whose line may have moved since. */
  static boolean repeats(Finding fresh, Finding earlier) {
    String code = fresh.place().code();
    boolean samePlace = fresh.file().equals(earlier.file()) && code.equals(earlier.place().code());
    return (samePlace || areNear(fresh, earlier)) && areAlike(fresh, earlier);
  }

  /** On one line, most words of the titles must agree; on different ones, nearly all. */
  private static boolean areAlike(Finding one, Finding other) {
    Set<String> these = words(one.title());
    Set<String> those = words(other.title());
    long shared = these.stream().filter(those::contains).count();
    boolean oneLine =
        !one.place().code().isEmpty() && one.place().code().equals(other.place().code());
    return shared >= (oneLine ? 0.6 : 0.9) * Math.max(1, Math.max(these.size(), those.size()))
        || one.title().equals(other.title());
  }

  private static Set<String> words(String text) {
    return WORD.matcher(text.toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .filter(word -> !FILLERS.contains(word))
        .collect(Collectors.toSet());
  }

  /** The graver one leads. Another wording is kept, in case they were not the same after all. */
  private static Finding merge(Finding one, Finding other) {
    boolean otherLeads = other.severity().compareTo(one.severity()) < 0;
    Finding lead = otherLeads ? other : one;
    Finding second = otherLeads ? one : other;
    List<Specialist> specialists =
        Stream.concat(one.specialists().stream(), other.specialists().stream())
            .distinct()
            .sorted()
            .toList();
    boolean agreement =
        specialists.size() > Math.max(one.specialists().size(), other.specialists().size());
    Finding.Confidence surer = Collections.max(List.of(one.confidence(), other.confidence()));
    return new Finding(
        lead.id().isEmpty() ? second.id() : lead.id(),
        lead.severity(),
        lead.place(),
        lead.title(),
        areAlike(lead, second)
            ? lead.detail()
            : lead.detail() + " Also put as: " + second.title() + ". " + second.detail(),
        lead.check().isEmpty() ? second.check() : lead.check(),
        lead.fix().isEmpty() ? second.fix() : lead.fix(),
        specialists,
        agreement ? surer.raised() : surer,
        lead.standing(),
        Stream.concat(one.explains().stream(), other.explains().stream()).distinct().toList());
  }
}
