package dev.tenon.delivery.finish;

import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.FlowSession;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Sends the model requests for one round of proposed document updates.
 *
 * @param requestedChanges the changes that the user asked for in earlier rounds
 */
record DocumentUpdateModelClient(
    FlowSession session, TargetFeature scope, List<String> requestedChanges) {
  static String role(FlowSession session) {
    return session.agents().isEconomical() ? "writer" : "writer-deep";
  }

  /** Returns a journal key that is unique to this round. */
  String key(String name) {
    return requestedChanges.isEmpty() ? name : name + "-" + (requestedChanges.size() + 1);
  }

  <T> T think(
      String name, Map<String, Object> own, Class<T> type, Function<T, List<String>> validator) {
    return think(name, own, "", type, validator);
  }

  /** Asks the model, with {@code more} appended to the prompt. */
  <T> T think(
      String name,
      Map<String, Object> own,
      String more,
      Class<T> type,
      Function<T, List<String>> validator) {
    var projectDocuments = new ProjectPromptContextReader(scope.project());
    Map<String, Object> shared =
        Map.of(
            "feature",
            PromptRenderer.wrapAsMaterial(scope.title() + "\n" + scope.plan().header().goal()),
            "rules",
            projectDocuments.rules(List.of()),
            "guide",
            projectDocuments.guide("finish"),
            "wishes",
            String.join("\n", requestedChanges));
    return session
        .withCheckout(scope.project())
        .flow()
        .think(key(name), role(session), render(name, own, shared) + more, type, validator);
  }

  /** Renders a prompt to append to another one, without the shared context that both would have. */
  String renderFollowUp(String name, Map<String, Object> own) {
    return render(name, own, Map.of("feature", "", "rules", "", "guide", "", "wishes", ""));
  }

  private String render(String name, Map<String, Object> own, Map<String, Object> shared) {
    var values = new HashMap<>(own);
    values.putAll(shared);
    values.put("root", scope.project().root().toString());
    return new PromptRenderer(scope.project()).render("finish-" + name, values);
  }
}
