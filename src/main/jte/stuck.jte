@param dev.tenon.board.view.RunView.StuckTask stuck
@param dev.tenon.board.view.BoardUrls links
!{var task = stuck.card().task();}
<div class="notice stuck ${task.status().toString()}" id="stuck-${task.id()}" tabindex="-1">
  <h2><span class="id">${task.id()}</span> ${stuck.card().title()}</h2>
  <p class="detail">@if(stuck.asks())<strong>The agent asks:</strong> @endif@template.spans(text = stuck.reason())</p>
  @if(!stuck.output().isEmpty())<pre tabindex="0" data-follow>${stuck.output()}</pre>@endif
  @if(stuck.asks())
    <form class="row answer" id="answer-${task.id()}" data-action="answer">
      <input type="hidden" name="id" value="${task.id()}">
      <textarea name="answer" rows="1" required aria-label="Your answer for ${task.id()}" placeholder="Your answer" data-draft></textarea>
      <button class="primary" data-sends>Answer and run</button>
    </form>
  @endif
  <div class="row" id="stuck-actions-${task.id()}">
    @if(!task.isManual())
      <form data-action="retry"><button name="id" value="${task.id()}" title="Run this task again, and then the tasks that need it">Retry</button></form>
    @endif
    <form class="row" data-action="move">
      <input type="hidden" name="id" value="${task.id()}">
      <input type="hidden" name="version" value="${stuck.card().version()}">
      @if(task.isManual())<button class="primary" name="status" value="done">I have done it</button>@endif
      <button name="status" value="skipped">Skip</button>
    </form>
    <a href="${links.to("/attempt", "id", task.id())}">Log and diff</a>
  </div>
  <p class="refusal" id="refusal-${task.id()}" role="alert" data-refusal hidden></p>
</div>
