package dev.tenon.planning.task;

import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.workflow.Workflow;
import java.util.Optional;

/** A workflow about one task. */
abstract class SingleTaskWorkflow extends Workflow<SingleTaskArguments> {
  SingleTaskWorkflow(String name) {
    super(name, SingleTaskArguments.class);
  }

  @Override
  public Optional<String> plan(SingleTaskArguments request, ReadOnlyFlowJournal flow) {
    return Optional.of(request.plan().subject());
  }

  @Override
  public String topic(SingleTaskArguments request) {
    return request.id();
  }

  @Override
  public String subject(SingleTaskArguments request) {
    return request.plan().subject() + "#" + request.id();
  }
}
