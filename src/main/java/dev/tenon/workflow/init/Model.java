package dev.tenon.workflow.init;

import dev.tenon.agent.Agents;
import dev.tenon.agent.Casting;
import dev.tenon.agent.Product;
import dev.tenon.flow.Flow;
import dev.tenon.os.TenonException;
import dev.tenon.os.Words;
import dev.tenon.project.config.AgentSpec;
import dev.tenon.workflow.Workbench;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The model that {@code init} can do without. Once it has failed, it is not asked again. */
final class Model {
  private final Workbench bench;

  Model(Workbench bench) {
    this.bench = bench;
  }

  /** Empty if no model is named, or it gives no good answer. */
  <T> Optional<T> think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    Flow flow = bench.flow();
    Casting casting = flow.crew().casting();
    boolean hasNoOther =
        casting.flags().fallback() == null
            && casting.staffing().named().size() <= 1
            && casting.staffing().thinker() == null;
    if (failure().isPresent() || !flow.canThink(role) || (hasNoOther && absent().isPresent())) {
      return Optional.empty();
    }
    try {
      return Optional.of(flow.think(key, role, prompt, type, validator));
    } catch (TenonException failed) {
      bench.interruption().check();
      if (failed.code().equals("tree-changed")) {
        throw failed;
      }
      var unused = flow.once("model-failed", String.class, () -> explained(failed));
      return Optional.empty();
    }
  }

  /** What to tell the user, if the agent is missing or has failed. */
  Optional<String> notice() {
    return failure().or(() -> absent().map(Model::notInstalled));
  }

  private Optional<String> failure() {
    return bench.flow().recall("model-failed", String.class);
  }

  /** The built-in agent that is named, if it is looked for on the PATH. */
  private Optional<Product> product() {
    Casting casting = bench.flow().crew().casting();
    return Optional.ofNullable(
            casting.flags().namesAgent() ? casting.flags().agent() : casting.staffing().agent())
        .filter(unused -> !bench.flow().isHosted())
        .map(name -> Agents.spec(casting.staffing(), name))
        .filter(spec -> spec.kind() == AgentSpec.Kind.BUILT_IN && spec.program() == null)
        .flatMap(spec -> Product.named(spec.target()));
  }

  private Optional<Product> absent() {
    return product()
        .filter(product -> bench.project().environment().program(product.program()).isEmpty());
  }

  private String explained(TenonException failed) {
    String cause = String.valueOf(failed.getMessage());
    // 127 is how a shell says that there is no such program.
    return product()
        .filter(unused -> cause.contains("exit 127"))
        .map(Model::notInstalled)
        .orElseGet(
            () ->
                "No model improved the documents: "
                    + Words.head(Words.oneLine(cause), 400)
                    + "\nThey hold what was detected. Run `tenon init` again to try once more.");
  }

  private static String notInstalled(Product product) {
    return product.program()
        + " is not installed, so only what was detected is written. Install it with `"
        + product.installCommand()
        + "`, and run `tenon init` again.";
  }
}
