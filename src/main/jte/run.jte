@param dev.tenon.board.view.PageFrameView frame
@param dev.tenon.board.view.TimelineView model
@template.page(frame = frame, title = "Run", content = @`
  @template.heading(heading = model.heading(), tools = @`
    @if(model.pausing())
      <span class="tag blocked" id="pausing">Pausing once the running tasks end</span>
    @elseif(model.underWay())
      <form id="pause" data-action="pause"><button>Pause</button></form>
    @elseif(model.hasWork() && !model.heading().isList())
      <form id="start" data-action="run"><button class="primary">Start</button></form>
    @endif
  `)
  <div id="stuck">
    @for(var card : model.stuck())
      <div class="notice ${card.task().status().toString()}" id="stuck-${card.task().id()}">
        <h2>${card.task().id()} ${card.title()}</h2>
        <p>${card.reason()}</p>
        <div class="row">
          <form data-action="retry"><button name="id" value="${card.task().id()}" disabled="${model.underWay()}">Retry</button></form>
          <form data-action="move">
            <input type="hidden" name="id" value="${card.task().id()}">
            <input type="hidden" name="version" value="${card.version()}">
            <button name="status" value="skipped">Skip</button>
          </form>
          <a href="${frame.boardUrls().to("/attempt", "id", card.task().id())}">See why</a>
        </div>
      </div>
    @endfor
  </div>
  @template.timeline(model = model, links = frame.boardUrls())
`)
