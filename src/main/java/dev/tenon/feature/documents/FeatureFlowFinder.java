package dev.tenon.feature.documents;

import dev.tenon.flow.FlowStore;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.project.Project;
import dev.tenon.system.StoredAs;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the open flows that are working on a feature. The feature may not have a folder yet. */
public record FeatureFlowFinder(Project project) {
  /**
   * The journal key under which a flow stores the name that it chose for its feature, when the user
   * gave no name.
   */
  public static final String NAME_KEY = "feature";

  /** The input of a workflow that writes a feature's documents. */
  public interface Input {
    /** Returns the feature's name, or null if the user gave none. */
    @Nullable String name();
  }

  /**
   * Reads any {@link Input} from the journal. The real input types are in higher layers, which this
   * package may not use.
   */
  @StoredAs("FeatureInput")
  private record AnyInput(@Nullable String name) implements Input {}

  /** Returns the name that the flow has chosen for its feature, if it has chosen one. */
  public static Optional<String> chosenName(ReadOnlyFlowJournal flow) {
    return flow.findResult(NAME_KEY, String.class);
  }

  /**
   * Returns the input that the workflow's open flow for this feature was started with. Starting the
   * workflow with the same input resumes that flow.
   */
  public <I extends Input> Optional<I> inputOf(String workflow, String feature, Class<I> type) {
    return open(workflow, feature, type).findFirst().flatMap(flow -> flow.input(type));
  }

  /** Returns the workflow's flow for this feature, if that flow is waiting for a reply. */
  Optional<ReadOnlyFlowJournal> findWaitingFlow(String workflow, String feature) {
    return open(workflow, feature, AnyInput.class)
        .filter(ReadOnlyFlowJournal::isWaiting)
        .findFirst();
  }

  private Stream<ReadOnlyFlowJournal> open(
      String workflow, String feature, Class<? extends Input> type) {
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
