package dev.tenon.feature.documents;

import dev.tenon.flow.FlowStore;
import dev.tenon.flow.FlowSummary;
import dev.tenon.project.Project;
import dev.tenon.system.StoredAs;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the open flows that work on a feature, which may have no folder yet. */
public record FeatureFlows(Project project) {
  /** The key of the {@code once} by which a flow names its feature when the user has not. */
  public static final String NAME_KEY = "feature";

  /** The input of a workflow that writes a feature's documents. */
  public interface Input {
    /** The feature, if the user has named it. */
    @Nullable String name();
  }

  /** Reads an {@link Input} whose own type is in a higher layer. */
  @StoredAs("FeatureInput")
  private record AnyInput(@Nullable String name) implements Input {}

  /** The name that a flow has chosen for its feature, if it has. */
  public static Optional<String> chosenName(FlowSummary flow) {
    return flow.recall(NAME_KEY, String.class);
  }

  /** What this workflow's open flow on a feature was started with. The same input carries it on. */
  public <I extends Input> Optional<I> inputOf(String workflow, String feature, Class<I> type) {
    return open(workflow, feature, type).findFirst().flatMap(flow -> flow.input(type));
  }

  /** This workflow's flow on a feature, if it waits for a reply. */
  Optional<FlowSummary> waiting(String workflow, String feature) {
    return open(workflow, feature, AnyInput.class).filter(FlowSummary::waiting).findFirst();
  }

  private Stream<FlowSummary> open(String workflow, String feature, Class<? extends Input> type) {
    return new FlowStore(project)
        .list().stream()
            .filter(flow -> !feature.isEmpty() && flow.workflow().equals(workflow))
            .filter(
                flow ->
                    chosenName(flow)
                        .or(() -> flow.input(type).map(Input::name))
                        .filter(feature::equals)
                        .isPresent());
  }
}
