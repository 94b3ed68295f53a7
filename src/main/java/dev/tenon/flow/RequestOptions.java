package dev.tenon.flow;

import dev.tenon.project.knowledge.CommandGuide;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one part of a workflow wants its requests to be made. {@link FlowSession} describes each
 * option.
 */
record RequestOptions(
    List<CommandGuide> guides,
    TemporaryCheckouts.@Nullable Version version,
    Map<String, String> reusedAnswers,
    boolean webSearch,
    boolean workGoesToHost) {
  static final RequestOptions NONE = new RequestOptions(List.of(), null, Map.of(), false, false);

  RequestOptions withGuide(CommandGuide guide) {
    List<CommandGuide> all = Stream.concat(guides.stream(), Stream.of(guide)).toList();
    return new RequestOptions(all, version, reusedAnswers, webSearch, workGoesToHost);
  }

  RequestOptions withVersion(TemporaryCheckouts.Version other) {
    return new RequestOptions(guides, other, reusedAnswers, webSearch, workGoesToHost);
  }

  RequestOptions withReusedAnswers(Map<String, String> answers) {
    return new RequestOptions(guides, version, Map.copyOf(answers), webSearch, workGoesToHost);
  }

  RequestOptions withWebSearch() {
    return new RequestOptions(guides, version, reusedAnswers, true, workGoesToHost);
  }

  RequestOptions withWorkForHost() {
    return new RequestOptions(guides, version, reusedAnswers, webSearch, true);
  }
}
