package dev.tenon.agent;

import dev.tenon.os.Job;
import dev.tenon.project.Approvals;
import java.util.HashMap;
import java.util.List;

/** Any shell command as an agent: the prompt is its standard input, the reply its output. */
record CommandAgent(String command, List<Approvals.Item> commands) implements Agent {
  @Override
  public Reply call(Call call) {
    var variables = new HashMap<>(call.variables());
    variables.put("TENON_ROLE", call.role());
    return Reply.of(
        call.shell().run(new Job(command, call.directory(), variables, call.prompt(), call.log())));
  }
}
