package dev.tenon.flow;

import dev.tenon.project.knowledge.CommandGuide;
import java.nio.file.Path;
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
    @Nullable Path projectCopy,
    Map<String, String> reusedAnswers,
    boolean webSearch,
    boolean workGoesToHost) {
  static final RequestOptions NONE = new RequestOptions(List.of(), null, Map.of(), false, false);

  RequestOptions withGuide(CommandGuide guide) {
    List<CommandGuide> all = Stream.concat(guides.stream(), Stream.of(guide)).toList();
    return new RequestOptions(all, projectCopy, reusedAnswers, webSearch, workGoesToHost);
  }

  RequestOptions withProjectCopy(Path copy) {
    return new RequestOptions(guides, copy, reusedAnswers, webSearch, workGoesToHost);
  }

  RequestOptions withReusedAnswers(Map<String, String> answers) {
    return new RequestOptions(guides, projectCopy, Map.copyOf(answers), webSearch, workGoesToHost);
  }

  RequestOptions withWebSearch() {
    return new RequestOptions(guides, projectCopy, reusedAnswers, true, workGoesToHost);
  }

  RequestOptions withWorkForHost() {
    return new RequestOptions(guides, projectCopy, reusedAnswers, webSearch, true);
  }
}
