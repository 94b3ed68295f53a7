@import dev.tenon.board.view.PlanStepsView
@import dev.tenon.board.view.PlanStepsView.State
@import dev.tenon.board.view.PlanStepsView.Step
@param PlanStepsView steps
@param dev.tenon.board.view.BoardUrls links
<div class="steps" id="steps">
  <ol aria-label="Steps">
    @for(Step step : Step.values())
      <li class="${steps.isComplete(step) ? "done" : step == steps.current() ? "doing" : "todo"}" aria-current="${step == steps.current() ? "step" : null}">
        <a href="${links.to(step.page)}"><span class="mark">${steps.isComplete(step) ? "✓" : String.valueOf(step.ordinal() + 1)}</span> ${step.title()}</a>
      </li>
    @endfor
  </ol>
  <div class="row" id="next-step">
    @if(steps.state() == State.PAUSING)
      <span class="tag blocked" id="pausing">Pausing after the running tasks</span>
    @elseif(steps.state() == State.RUNNING)
      <span class="faint" id="running"><span class="spinner"></span> Running tasks and gates</span>
      <form id="pause" data-action="pause"><button title="Let the running tasks finish, and start no others">Pause</button></form>
    @elseif(steps.state() == State.BUSY)
      <span class="faint" id="busy"><span class="spinner"></span> Working</span>
    @elseif(steps.state() == State.ASKING)
      <span class="tag blocked" id="asking">Waiting for your answer</span>
    @elseif(steps.state() == State.BUILD_UNFINISHED || steps.current() == Step.RUN)
      !{var build = steps.state() == State.BUILD_UNFINISHED; var waiting = steps.waiting();}
      @if(!waiting.isEmpty())
        <a class="tag blocked" id="waiting" href="${links.to("/run")}#stuck-${waiting.get(0)}">${waiting.size() == 1 ? waiting.get(0) + " is" : waiting.size() + " tasks are"} waiting for you</a>
      @elseif(build)
        <span class="faint">The build is not finished.</span>
      @endif
      <form id="start" data-action="run"><button class="${waiting.isEmpty() ? "primary" : null}">${build ? "Resume build" : "Start"}</button></form>
    @else
      !{var finished = steps.current() == null;}
      <span class="faint">${steps.advice()}</span>
      @for(Step step : steps.offered())
        !{var command = dev.tenon.system.EnumNames.lowerCaseName(step);}
        <form id="start-${command}" data-action="start"><button class="${!finished && step == steps.offered().get(0) ? "primary" : null}" name="step" value="${command}">${step.title()}${steps.isComplete(step) ? " again" : ""}</button></form>
      @endfor
    @endif
  </div>
</div>
