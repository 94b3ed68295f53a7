package dev.tenon.planning.backlog;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.ListSelectionParser;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Asks the user to choose the P1 features and to adjust the other priorities. It also makes sure
 * that no feature has a higher priority than the features it needs.
 */
final class BacklogPrioritizer {
  private static final Pattern MOVE =
      Pattern.compile("(?i)\\G(.+?)[\\s:=]+(?:to\\s+)?P([1-4])(?![\\w-])[\\s,;.]*");

  private final NativePlanTextEditor backlog;
  private final Flow flow;
  private final ProductKind productKind;
  private final Plan plan;
  private final List<String> open;
  private final Map<String, Integer> ranks = new HashMap<>();
  private final List<String> notes = new ArrayList<>();

  BacklogPrioritizer(NativePlanTextEditor backlog, ProductKind productKind, Flow flow) {
    this.backlog = backlog;
    this.flow = flow;
    this.productKind = productKind;
    this.plan = backlog.plan();
    this.open =
        plan.tasks().stream()
            .filter(feature -> !feature.status().isClosed())
            .map(Task::id)
            .toList();
    plan.tasks().forEach(feature -> ranks.put(feature.id(), feature.priority()));
  }

  List<String> notes() {
    return notes;
  }

  /** Makes the selected features P1, and lowers every other P1 feature to P2. */
  void selectP1(String selection) {
    List<String> chosen = ListSelectionParser.parse(selection, open);
    open.forEach(id -> ranks.put(id, chosen.contains(id) ? 1 : Math.max(2, rank(id))));
    raiseRequiredFeatures();
  }

  void ask() {
    String list =
        IntStream.range(0, open.size())
            .mapToObj(
                at ->
                    String.format(
                        "%2d. %s  %s",
                        at + 1, open.get(at), plan.task(open.get(at)).orElseThrow().title()))
            .collect(joining("\n"));
    String proposed = ListSelectionParser.format(idsWithPriority(1), open);
    String errorText = "";
    for (int round = 1; ; round++) {
      try {
        selectP1(
            flow.ask(
                DocumentApprovalPrompt.key("p1", round),
                Question.verbatim(
                    errorText
                        + list
                        + "\n\nWhich features are P1, the minimum for a "
                        + (productKind == ProductKind.GAME ? "playable game" : "working product")
                        + "? Answer as in `1, 3, 5`, `1-4` or `all except 2`. The features that they depend on become P1 too.",
                    proposed)));
        break;
      } catch (InputException unclear) {
        errorText = explainBadSelection(unclear);
      }
    }
    errorText = "";
    for (int round = 1; idsWithPriority(1).size() < open.size(); round++) {
      String table =
          IntStream.rangeClosed(1, 4)
              .filter(rank -> !idsWithPriority(rank).isEmpty())
              .mapToObj(rank -> "P" + rank + ": " + String.join(", ", idsWithPriority(rank)))
              .collect(joining("\n"));
      String answer =
          flow.ask(
              DocumentApprovalPrompt.key("priorities", round),
              Question.verbatim(
                  errorText
                      + notes.stream().map(note -> note + "\n").collect(joining())
                      + table
                      + "\n\nP2 extends P1, P3 is nice to have, and P4 is for later. Is that right? To move some, answer as in `"
                      + open.get(open.size() - 1)
                      + " P2`.",
                  "yes"));
      if (answer.equals("yes")) {
        return;
      }
      try {
        move(answer);
        errorText = "";
      } catch (InputException unclear) {
        errorText = explainBadSelection(unclear);
      }
    }
  }

  private static String explainBadSelection(InputException unclear) {
    if (unclear.code() != ErrorCode.BAD_SELECTION) {
      throw unclear;
    }
    return "Tenon did not understand that answer: " + unclear.getMessage() + ".\n\n";
  }

  private void move(String answer) {
    List<MatchResult> moves = MOVE.matcher(answer).results().toList();
    if (moves.isEmpty() || moves.get(moves.size() - 1).end() < answer.length()) {
      throw new InputException(
          ErrorCode.BAD_SELECTION,
          "each feature must be followed by P1, P2, P3 or P4",
          "answer as in `cart P2, search P3`");
    }
    var moved = new HashMap<String, Integer>();
    moves.forEach(
        move ->
            ListSelectionParser.parse(move.group(1).replaceFirst("(?i)^move ", ""), open)
                .forEach(id -> moved.put(id, Integer.valueOf(move.group(2)))));
    ranks.putAll(moved);
    raiseRequiredFeatures();
  }

  /**
   * Raises the priority of features that higher-priority features need. For a game, it also makes
   * sure that each part of the core loop is provided by a P1 or finished feature.
   */
  void raiseRequiredFeatures() {
    notes.clear();
    raiseNeeds();
    for (PlayableGameChecklist.Part part :
        productKind == ProductKind.GAME
            ? PlayableGameChecklist.Part.values()
            : new PlayableGameChecklist.Part[0]) {
      List<Task> providers =
          plan.tasks().stream()
              .filter(feature -> PlayableGameChecklist.provides(feature, part))
              .toList();
      if (providers.stream()
          .noneMatch(feature -> rank(feature.id()) == 1 || feature.status() == TaskStatus.DONE)) {
        var graph = new TaskGraph(plan);
        providers.stream()
            .min(
                Comparator.comparingLong(
                    feature ->
                        graph.transitiveNeeds(feature).stream()
                            .filter(need -> rank(need.id()) > 1)
                            .count()))
            .ifPresent(
                feature -> {
                  ranks.put(feature.id(), 1);
                  notes.add(
                      feature.id()
                          + " is P1 too, because without it the core loop has no "
                          + part.name().toLowerCase(Locale.ROOT)
                          + ".");
                  raiseNeeds();
                });
      }
    }
  }

  private void raiseNeeds() {
    var graph = new TaskGraph(plan);
    var order = new ArrayList<>(graph.sortTopologically(graph.planOrder()));
    Collections.reverse(order);
    for (Task need : order) {
      graph.dependants(need).stream()
          .filter(
              feature ->
                  open.contains(feature.id())
                      && open.contains(need.id())
                      && rank(feature.id()) < rank(need.id()))
          .min(Comparator.comparingInt(feature -> rank(feature.id())))
          .ifPresent(
              feature -> {
                ranks.put(need.id(), rank(feature.id()));
                notes.add(
                    need.id()
                        + " is P"
                        + rank(need.id())
                        + " too, since "
                        + feature.id()
                        + " needs it.");
              });
    }
  }

  /** Writes the priorities, and sorts the features by priority, with each after those it needs. */
  void write() {
    plan.tasks().stream()
        .filter(feature -> feature.priority() != rank(feature.id()))
        .forEach(
            feature ->
                backlog.setField(
                    feature.id(), TaskField.PRIORITY, List.of("P" + rank(feature.id()))));
    List<String> order =
        new TaskGraph(plan)
            .sortTopologically(Comparator.comparingInt(feature -> rank(feature.id()))).stream()
                .map(Task::id)
                .toList();
    backlog.sort(Comparator.comparingInt(feature -> order.indexOf(feature.id())));
  }

  private int rank(String id) {
    return requireNonNull(ranks.get(id));
  }

  private List<String> idsWithPriority(int rank) {
    return open.stream().filter(id -> rank(id) == rank).toList();
  }
}
