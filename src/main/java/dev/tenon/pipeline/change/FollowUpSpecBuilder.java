package dev.tenon.pipeline.change;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.FollowUpFinder.FollowUp;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.SpecBuildDetailsReader;
import dev.tenon.feature.specs.ImplementingFeatureFinder;
import dev.tenon.format.PlanFileSource;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Requirement;
import dev.tenon.model.TaskField;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the spec of the follow-up feature that updates existing code after a change. Each of its
 * requirements names the requirements that it replaces. Verification then skips their old checks
 * and scenarios, and {@code finish} puts the new wording into the living specs.
 */
final class FollowUpSpecBuilder {
  /** A requirement of the follow-up. Its wording is "" if the old ones only go. */
  private record Item(String text, String detail, Set<String> references) {}

  private final ProductBeforeChange state;
  private final List<MarkdownDocument> edited;
  private final List<Item> items = new ArrayList<>();
  private final Set<BuiltRequirement> replaced = new LinkedHashSet<>();
  private final Set<BuiltRequirement> restated = new HashSet<>();
  private final List<String> problems = new ArrayList<>();

  FollowUpSpecBuilder(
      ProductBeforeChange state, List<MarkdownDocument> edited, ChangeProposal proposal) {
    this.state = state;
    this.edited = edited;
    state.doneFeatures().forEach(this::addEditedRequirements);
    edited.stream()
        .filter(document -> document.path().endsWith("spec.md"))
        .forEach(this::addUnassignedProductRequirements);
    orEmpty(proposal.builtChanges()).forEach(this::addStatedChange);
    orEmpty(proposal.brokenScenarios()).forEach(this::restateRequirementOf);
    restateRequirementsWithoutScenarios();
  }

  /** Returns a feature's requirements as they are once the edits are saved. */
  List<Stated> requirementsAfter(TargetFeature feature) {
    PlanFileSource disk = feature.file().checkoutSource();
    return StatedRequirements.readLeniently(
            feature,
            new PlanFileSource() {
              @Override
              public Optional<byte[]> bytes(Path file) {
                return findEdited(file)
                    .map(document -> document.text().getBytes(UTF_8))
                    .or(() -> disk.bytes(file));
              }

              @Override
              public List<Path> list(Path folder) {
                return disk.list(folder);
              }
            })
        .counted()
        .all();
  }

  private Optional<MarkdownDocument> findEdited(Path file) {
    return edited.stream().filter(document -> document.path().equals(file)).findFirst();
  }

  private void addEditedRequirements(TargetFeature feature) {
    List<Stated> before = FeatureRequirements.of(feature).all();
    // If a requirement leaves its spec, the plan's copy of it must not stand in for it.
    List<Stated> after =
        requirementsAfter(feature).stream()
            .filter(
                now ->
                    RequirementWordingComparer.find(before, now.id())
                        .filter(old -> !old.file().equals(now.file()))
                        .isEmpty())
            .toList();
    for (String id : RequirementWordingComparer.changedIds(before, after)) {
      Stated now =
          RequirementWordingComparer.find(after, id)
              .map(FollowUpFinder::withoutMarkers)
              .orElse(null);
      String reference = FollowUpFinder.reference(feature.name(), id);
      if (!isPlannedAlready(feature, id, now)) {
        add(now, state.findBuilt(reference), reference);
      }
    }
  }

  /** An earlier change of the same requirement may still be unbuilt. It is then edited instead. */
  private boolean isPlannedAlready(TargetFeature feature, String id, @Nullable Stated now) {
    Optional<FollowUp> pending =
        new FollowUpFinder(feature).of(id).stream().filter(each -> !each.built()).findFirst();
    pending
        .filter(
            each ->
                RequirementWordingComparer.find(
                        requirementsAfter(each.feature()), each.requirement().id())
                    .filter(own -> new FollowUp(each.feature(), own, false).states(now))
                    .isEmpty())
        .ifPresent(
            each ->
                problems.add(
                    each.requirement().id()
                        + " in "
                        + each.requirement().file()
                        + " is the unbuilt work on "
                        + id
                        + " of "
                        + feature.name()
                        + (now == null
                            ? ", so its marker must now say `removes`"
                            : ", so give it the same wording and criteria, and keep its marker")));
    return pending.isPresent();
  }

  /**
   * A new requirement of a whole product's spec needs work too, unless a backlog entry takes it.
   */
  private void addUnassignedProductRequirements(MarkdownDocument spec) {
    var product = new TargetFeature(new PlanResolver(state.project()).of(spec.folderName()));
    ImplementingFeatureFinder.listMadeFrom(product)
        .flatMap(list -> findEdited(list.path()).or(() -> state.document(list.path())))
        .ifPresent(
            list -> {
              List<String> taken =
                  new NativePlanTextEditor(list.text(), list.name())
                      .plan().tasks().stream()
                          .filter(entry -> !entry.status().isClosed())
                          .flatMap(
                              entry ->
                                  Stream.concat(
                                      entry.all(TaskField.COVERS).stream(),
                                      SpecBuildDetailsReader.ids(entry.description())))
                          .toList();
              List<Stated> before = FeatureRequirements.of(product).all();
              requirementsAfter(product).stream()
                  .filter(
                      now ->
                          RequirementWordingComparer.find(before, now.id()).isEmpty()
                              && taken.stream().noneMatch(now::isNamedBy))
                  .forEach(
                      now ->
                          add(
                              now,
                              Optional.empty(),
                              FollowUpFinder.reference(product.name(), now.id())));
            });
  }

  private void addStatedChange(ChangeProposal.BuiltChange change) {
    String name = requireNonNullElse(change.replaces(), "");
    String text = MarkdownBuilder.line(requireNonNullElse(change.text(), ""));
    Optional<BuiltRequirement> old = state.findBuilt(name);
    if (old.isEmpty() && (!name.isBlank() || text.isEmpty())) {
      problems.add(
          "`builtChanges` names "
              + Strings.codeSpan(name)
              + ", which is not one of the built requirements that were listed");
    } else if (!text.isEmpty() && orEmpty(change.acceptance()).stream().allMatch(String::isBlank)) {
      problems.add("give acceptance criteria for " + Strings.codeSpan(text));
    } else if (old.filter(replaced::contains).isEmpty()) {
      old.filter(
              each ->
                  each.feature() != null
                      && state
                          .document(state.project().root().resolve(each.stated().file()))
                          .isPresent())
          .ifPresent(
              each -> problems.add(name + " is in " + each.stated().file() + ", so edit it there"));
      add(
          text.isEmpty()
              ? null
              : new Stated("", text, MarkdownBuilder.list(orEmpty(change.acceptance())), "", 0),
          old,
          "");
    }
  }

  /**
   * A broken scenario whose requirement still holds is replaced by stating that requirement again.
   */
  private void restateRequirementOf(String scenario) {
    List<BuiltRequirement> covered =
        state.built().stream()
            .filter(
                each ->
                    each.scenarios().stream()
                        .map(each::nameOf)
                        .anyMatch(scenario::equalsIgnoreCase))
            .toList();
    if (covered.isEmpty()) {
      problems.add(scenario + " is not one of the scenarios that were listed");
    } else if (covered.stream().noneMatch(replaced::contains)) {
      restate(covered.get(0));
    }
  }

  /**
   * A scenario stops running once any requirement that it covers is replaced. That may take the
   * last scenario from another requirement, which still holds.
   */
  private void restateRequirementsWithoutScenarios() {
    List<String> retired =
        replaced.stream().flatMap(each -> each.scenarios().stream().map(each::nameOf)).toList();
    for (BuiltRequirement each : state.built()) {
      if (!replaced.contains(each)
          && !each.scenarios().isEmpty()
          && each.scenarios().stream().map(each::nameOf).allMatch(retired::contains)) {
        restate(each);
      }
    }
  }

  private void restate(BuiltRequirement requirement) {
    restated.add(requirement);
    add(FollowUpFinder.withoutMarkers(requirement.stated()), Optional.of(requirement), "");
  }

  private void add(@Nullable Stated now, Optional<BuiltRequirement> old, String reference) {
    // A requirement that an earlier change rebuilt is in force under that change's feature.
    old.ifPresent(replaced::add);
    var references = new LinkedHashSet<>(old.map(BuiltRequirement::references).orElse(List.of()));
    Optional.of(reference).filter(name -> !name.isEmpty()).ifPresent(references::add);
    String text = now == null ? "" : now.text();
    // Two specs may state the same requirement, but each entry of the living specs needs its own.
    Optional<Item> same =
        items.stream()
            .filter(
                item ->
                    item.text.equals(text)
                        && (!Collections.disjoint(item.references, references)
                            || (!text.isEmpty() && old.isEmpty())))
            .findFirst();
    same.ifPresentOrElse(
        item -> item.references.addAll(references),
        () -> items.add(new Item(text, now == null ? "" : now.detail(), references)));
  }

  List<String> problems() {
    return problems;
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  /** Returns the built requirements whose place the follow-up takes. */
  List<BuiltRequirement> replaced() {
    return List.copyOf(replaced);
  }

  /** Whether the requirement keeps its wording, and only its scenarios are written again. */
  boolean isOnlyRestated(BuiltRequirement requirement) {
    return restated.contains(requirement);
  }

  /** Returns the text of the follow-up's {@code spec.md}. */
  String markdown(ChangeProposal proposal) {
    var text =
        new StringBuilder(
            FrontMatter.MINIMAL
                + "# "
                + MarkdownBuilder.line(proposal.title())
                + "\n\n"
                + MarkdownBuilder.line(proposal.summary())
                + "\n\n"
                + FollowUpFinder.NOTICE
                + " Update the tests that expect the old behaviour.\n\n## Requirements\n\n");
    for (int at = 0; at < items.size(); at++) {
      Item item = items.get(at);
      String wording =
          !item.text.isEmpty()
              ? item.text
              : "This no longer holds: "
                  + item.references.stream()
                      .flatMap(name -> state.findBuilt(name).stream())
                      .map(old -> FollowUpFinder.withoutMarkers(old.stated()).text())
                      .map(Requirement::withoutConstraints)
                      .findFirst()
                      .orElse("the requirement that is named here");
      text.append("- R").append(at + 1).append(' ').append(Strings.oneLine(wording));
      item.references.forEach(
          name ->
              text.append(item.text.isEmpty() ? " (removes " : " (replaces ")
                  .append(name)
                  .append(')'));
      text.append('\n');
      item.detail.lines().forEach(line -> text.append(("  " + line).stripTrailing()).append('\n'));
    }
    return text.toString();
  }
}
