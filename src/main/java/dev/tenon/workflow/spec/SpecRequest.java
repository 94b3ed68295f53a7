package dev.tenon.workflow.spec;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.flow.Flows;
import dev.tenon.os.Hash;
import dev.tenon.os.Names;
import dev.tenon.os.StoredAs;
import dev.tenon.project.Project;
import dev.tenon.workflow.backlog.Entries;
import dev.tenon.workflow.document.Slips;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to specify.
 *
 * @param name the feature's folder, if that is settled
 * @param revisits whether it only carries on from that feature's contract
 * @param prds whether each phase gets a PRD; null to ask
 */
@StoredAs("SpecRequest")
public record SpecRequest(
    String text,
    List<Source> sources,
    @Nullable String name,
    boolean revisits,
    @Nullable Boolean prds) {
  /**
   * The words may name a feature or a backlog entry. With none, this takes what the step before has
   * left.
   */
  public static SpecRequest of(
      Project project,
      String words,
      List<Source> sources,
      @Nullable String given,
      @Nullable Boolean prds) {
    var trail = new Trail(project);
    SpecRequest fresh = fresh(project, words, sources, given, prds);
    // However a feature is named, the flow that is open on it goes on.
    boolean onlyNamed = fresh.sources.isEmpty() && (given == null || words.isBlank());
    Optional<SpecRequest> open =
        fresh
            .contracted(trail)
            .or(() -> Optional.of(requireNonNullElse(fresh.name, words)).filter(any -> onlyNamed))
            .flatMap(feature -> new Flows(project).inputOf("spec", feature, SpecRequest.class));
    if (open.isEmpty() && fresh.name == null && sources.isEmpty()) {
      Slips.refuse(words, Stream.of(trail.features(), trail.entries()));
    }
    return open.map(
            old ->
                new SpecRequest(
                    old.text, old.sources, old.name, old.revisits, prds != null ? prds : old.prds))
        .orElse(fresh);
  }

  private static SpecRequest fresh(
      Project project,
      String words,
      List<Source> sources,
      @Nullable String given,
      @Nullable Boolean prds) {
    var trail = new Trail(project);
    boolean bare = words.isBlank() && sources.isEmpty();
    Optional<String> named =
        trail
            .named(words)
            .filter(any -> given == null)
            .or(
                () ->
                    bare && given == null
                        ? trail
                            .awaiting("spec", "spec.md", "design.md", "plan.md")
                            .or(() -> outdated(trail))
                        : Optional.empty());
    Optional<Entries.Entry> entry =
        named.isEmpty() && given == null ? new Entries(project).named(words) : Optional.empty();
    Optional<String> feature =
        named
            .or(() -> entry.map(Entries.Entry::feature))
            .or(() -> Optional.ofNullable(given).map(name -> Names.slug(name, 40)));
    String text = named.isPresent() ? "" : entry.map(Entries.Entry::text).orElse(words);
    boolean revisits =
        text.isBlank()
            && sources.isEmpty()
            && feature.flatMap(name -> trail.paper(name, Contract.FILE)).isPresent();
    List<String> earlier =
        feature.map(trail::documents).orElse(bare ? List.of(trail.conceptName()) : List.of());
    return new SpecRequest(
        text,
        revisits ? List.of() : Documents.with(sources, project, earlier),
        feature.orElse(null),
        revisits,
        prds);
  }

  private static Optional<String> outdated(Trail trail) {
    return trail.features().stream()
        .filter(
            feature ->
                trail
                    .paper(feature, Contract.FILE)
                    .filter(
                        contract ->
                            !Trail.isApproved(contract)
                                || Earlier.of(contract)
                                    .stamp()
                                    .filter(made -> !made.equals(contract.digest()))
                                    .isPresent())
                    .isPresent())
        .findFirst();
  }

  /** The feature whose contract was made from this request. */
  Optional<String> contracted(Trail trail) {
    return isEmpty()
        ? Optional.empty()
        : trail
            .madeFrom(origin(), Contract.FILE)
            .filter(feature -> name == null || feature.equals(name))
            .findFirst();
  }

  boolean isEmpty() {
    return text.isBlank() && sources.isEmpty();
  }

  /** By this, the same request finds its contract again. */
  String origin() {
    return "r" + Hash.of(text.strip(), Documents.joined(inputs())).substring(0, 11);
  }

  /** The paths of the project's documents that the contract is made from. */
  List<String> context() {
    return Documents.paths(inputs());
  }

  private List<Source> inputs() {
    return sources.stream()
        .filter(
            source ->
                !String.valueOf(source.path())
                    .matches("\\.tenon/features/.*/(?:contract|spec|prd)[^/]*"))
        .toList();
  }
}
