package dev.tenon.planning.backlog;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.ProductScope;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The features that a model or an outline has extracted from a concept. */
@StoredAs("Extraction")
record ExtractedFeatures(
    @JsonPropertyDescription("The product's name") String title,
    @JsonPropertyDescription("What it is, for whom, and on which stack, in a few sentences")
        String overview,
    @JsonPropertyDescription("The features that are new, or that have changed in the concept")
        List<ProposedFeature> features,
    @JsonPropertyDescription("Ids of the earlier features that the concept still has, unchanged")
        @Nullable List<String> unchanged,
    @JsonPropertyDescription(
            "Building blocks that are not features yet, such as a table, a form or a state machine")
        @Nullable List<SharedComponent> patterns) {
  private static final int MAX_DAYS = 3;

  @StoredAs("Shared")
  record SharedComponent(
      @JsonPropertyDescription("A slug") String id,
      String title,
      String description,
      @JsonPropertyDescription("Ids of the features that would use it") List<String> usedBy,
      @JsonPropertyDescription("Ids of the features that it builds on")
          @Nullable List<String> needs,
      @JsonPropertyDescription("1, 2 or 3") @Nullable Integer days) {}

  /**
   * Returns the features, plus one for each pattern that at least two features share. Unless a
   * model has said what each feature rests on, there is also one for each quality that the concept
   * asks for.
   */
  List<ProposedFeature> withDerivedFeatures(
      ProductKind productKind, ProductScope scope, List<Task> earlier) {
    var all =
        new ArrayList<>(
            features.stream().map(new FeatureSourceCheck(scope)::withCitation).toList());
    for (SharedComponent pattern : PlanDraftValidator.orEmpty(patterns)) {
      List<ProposedFeature> users =
          all.stream()
              .filter(
                  feature ->
                      pattern.usedBy.contains(feature.id()) && !feature.id().equals(pattern.id))
              .toList();
      if (pattern.usedBy.stream().distinct().count() >= 2 && !users.isEmpty()) {
        int first = all.indexOf(users.get(0));
        all.replaceAll(feature -> users.contains(feature) ? feature.withNeed(pattern.id) : feature);
        if (all.stream().noneMatch(feature -> feature.id().equals(pattern.id))
            && !PlanDraftValidator.orEmpty(unchanged).contains(pattern.id)) {
          all.add(
              first,
              new ProposedFeature(
                  pattern.id,
                  pattern.title,
                  pattern.description,
                  productKind == ProductKind.GAME ? "core" : "component",
                  requireNonNullElse(pattern.days, 1),
                  2,
                  "Several features rely on it.",
                  PlanDraftValidator.orEmpty(pattern.needs),
                  users.stream()
                      .map(ProposedFeature::priority)
                      .min(Comparator.naturalOrder())
                      .orElseThrow(),
                  null,
                  null,
                  null));
        }
      }
    }
    if (hasQuotes()) {
      return all;
    }
    List<Task> staying =
        earlier.stream()
            .filter(
                task ->
                    task.get(TaskField.SOURCE).isEmpty()
                        || PlanDraftValidator.orEmpty(unchanged).contains(task.id()))
            .toList();
    for (QualityAttribute quality : QualityAttribute.values()) {
      if (Stream.concat(all.stream().map(ProposedFeature::toTask), staying.stream())
          .noneMatch(
              task ->
                  task.all(TaskField.TYPE).contains(quality.type())
                      || quality.isTitleOf(task.label(), productKind))) {
        quality
            .findMention(scope, productKind)
            .map(quality::toFeature)
            .filter(feature -> all.stream().noneMatch(other -> other.id().equals(feature.id())))
            .ifPresent(all::add);
      }
    }
    return all;
  }

  List<String> problems(ProductKind productKind, ProductScope scope, List<Task> earlier) {
    var problems = new ArrayList<String>();
    List<ProposedFeature> all = withDerivedFeatures(productKind, scope, earlier);

    for (ProposedFeature feature : all) {
      if (!feature.id().matches("(?!.*-(?:-|$))" + SafeNames.READABLE)
          || feature.id().length() > 40) {
        problems.add(
            "\"" + feature.id() + "\" cannot be an id: use a short slug, such as user-login");
      }
      if (!productKind.types().contains(feature.type().toLowerCase(Locale.ROOT))) {
        problems.add(
            feature.id() + " must have one of the types " + String.join(", ", productKind.types()));
      }
      if (feature.days() < 1 || feature.days() > MAX_DAYS) {
        problems.add(
            feature.id()
                + " takes "
                + feature.days()
                + " days: "
                + (feature.days() < 1 ? "merge it with another feature" : "split it")
                + ", so that each takes 1 to 3 days");
      }
      if (feature.riskReason().isBlank() || feature.description().isBlank()) {
        problems.add(feature.id() + " must have a description, and a reason for its risk");
      }
    }
    Set<String> proposed = all.stream().map(ProposedFeature::id).collect(Collectors.toSet());
    List<String> kept = PlanDraftValidator.orEmpty(unchanged);
    kept.stream()
        .filter(id -> earlier.stream().noneMatch(task -> task.id().equals(id)))
        .forEach(
            id ->
                problems.add(id + " is not in the backlog yet: give it in full under `features`"));
    // Validate against the backlog as it will be, with the dropped features already cancelled.
    List<Task> staying =
        earlier.stream()
            .filter(task -> !proposed.contains(task.id()))
            .map(
                task ->
                    task.get(TaskField.SOURCE).isEmpty()
                            || kept.contains(task.id())
                            || task.status() != TaskStatus.TODO
                        ? task
                        : task.with(TaskStatus.CANCELLED))
            .toList();
    var plan =
        new Plan(
            new Plan.Header(null, title, "", TestTimingPreference.FIRST, null),
            Stream.concat(all.stream().map(ProposedFeature::toTask), staying.stream()).toList(),
            List.of());
    PlanValidator.validate(plan).stream()
        .filter(
            problem ->
                problem.isError()
                    || (Set.of(ErrorCode.PLACEHOLDER, ErrorCode.NO_TASKS).contains(problem.code())
                        && proposed.containsAll(problem.ids())))
        .forEach(problem -> problems.add(problem.message() + ": " + problem.remedy()));
    if (productKind == ProductKind.GAME && !all.isEmpty()) {
      PlayableGameChecklist.missingParts(plan.tasks(), scope)
          .forEach(
              part ->
                  problems.add(
                      "no feature gives the core loop its "
                          + part
                          + ": add one, or name it in the `loop` of the feature that provides it"));
    }
    return problems;
  }

  // The reply of release 0.1 had no quotations, and is still accepted.
  private boolean hasQuotes() {
    return features.stream().anyMatch(ProposedFeature::hasQuote);
  }

  /** Returns a problem for each feature that the documents do not ask for. */
  List<String> sourceProblems(FeatureSourceCheck check, List<Task> earlier) {
    var problems = new ArrayList<String>();
    var titles = new LinkedHashMap<String, String>();
    for (ProposedFeature feature : features) {
      titles.put(feature.id(), feature.title());
      problems.addAll(check.quotationProblems(feature));
      if (hasQuotes() && !feature.hasQuote()) {
        problems.add(
            feature.id() + " has no `quote`: copy the words that ask for it, or drop the feature");
      }
    }
    PlanDraftValidator.orEmpty(patterns).forEach(pattern -> titles.put(pattern.id, pattern.title));
    earlier.stream()
        .filter(
            task ->
                task.status() == TaskStatus.TODO
                    && task.get(TaskField.SOURCE).isPresent()
                    && PlanDraftValidator.orEmpty(unchanged).contains(task.id()))
        .forEach(task -> titles.put(task.id(), task.title()));
    titles.forEach(
        (id, name) ->
            check
                .whyLeftOut(name)
                .ifPresent(
                    why ->
                        problems.add(
                            id
                                + " cannot be a feature, because "
                                + why
                                + ": drop it, or give it another title if it is something else")));
    return problems;
  }

  /** Returns a copy without the features that are left out, and adds a note for each. */
  ExtractedFeatures withoutLeftOut(FeatureSourceCheck check, List<String> notes) {
    var kept = new ArrayList<ProposedFeature>();
    for (ProposedFeature feature : features) {
      check
          .whyLeftOut(feature.title())
          .ifPresentOrElse(
              why -> notes.add(feature.title() + " is not a feature, because " + why + "."),
              () -> kept.add(feature));
    }
    List<String> ids = kept.stream().map(ProposedFeature::id).toList();
    kept.replaceAll(
        feature -> feature.withNeeds(feature.needs().stream().filter(ids::contains).toList()));
    return notes.isEmpty()
        ? this
        : new ExtractedFeatures(title, overview, kept, unchanged, patterns);
  }

  /** Returns a copy with the entries that Tenon has computed, in place of any with the same ids. */
  ExtractedFeatures withComputed(List<ProposedFeature> computed) {
    List<ProposedFeature> others =
        features.stream()
            .filter(feature -> computed.stream().noneMatch(own -> own.id().equals(feature.id())))
            .toList();
    // There is nothing to deploy before the first feature. That one has no needs, so no cycle
    // arises.
    Optional<String> first =
        others.stream()
            .filter(feature -> feature.needs().isEmpty())
            .min(Comparator.comparing(ProposedFeature::priority))
            .map(ProposedFeature::id);
    Stream<ProposedFeature> added =
        computed.stream()
            .map(
                entry ->
                    entry.needs().isEmpty() ? first.map(entry::withNeed).orElse(entry) : entry);
    return new ExtractedFeatures(
        title, overview, Stream.concat(others.stream(), added).toList(), unchanged, patterns);
  }

  /** Returns a problem for each feature that repeats the entry for the deployment or the backup. */
  List<String> repetitionsOf(List<ProposedFeature> computed) {
    var problems = new ArrayList<String>();
    for (ProposedFeature feature : features) {
      String topic =
          feature
              .title()
              .replaceFirst(
                  "(?is)^(?:set up )?(?:the |nightly |daily |automatic )*(?:(deploy)\\w*|(back) ?(up)s?)\\b.*",
                  "$1$2$3")
              .toLowerCase(Locale.ROOT);
      computed.stream()
          .filter(
              own ->
                  !topic.isEmpty() && own.id().startsWith(topic) && !own.id().equals(feature.id()))
          .forEach(
              own ->
                  problems.add(
                      feature.id()
                          + " repeats the entry "
                          + own.id()
                          + ", which Tenon adds from the design: drop it, or give it another title if it is something else"));
    }
    return problems;
  }
}
