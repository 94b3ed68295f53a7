@import dev.tenon.model.TaskStatus
@param dev.tenon.board.view.PageFrameView frame
@param dev.tenon.board.view.RunView model
!{var links = frame.boardUrls(); var isList = model.timeline().heading().isList();}
@template.page(frame = frame, title = "Run", content = @`
  @template.heading(heading = model.timeline().heading())
  <div id="stuck">@for(var stuck : model.stuck())@template.stuck(stuck = stuck, links = links)@endfor</div>
  <h2 class="section" id="tasks-heading">${isList ? "Features" : "Tasks"}</h2>
  <ul class="run-tasks" id="tasks">
    @for(var row : model.tasks())
      !{var task = row.card().task(); var progress = row.card().progress();}
      <li id="run-${task.id()}">
        <span class="status"><span class="tag ${task.status().toString()}">${task.status().toString()}</span></span>
        <a class="name" id="open-${task.id()}" data-dialog href="${links.to("/task", "id", task.id())}"><span class="id">${task.id()}</span> ${row.card().title()}</a>
        <div class="now faint">
          @if(task.status() == TaskStatus.DOING && row.attempt() != null)<span class="spinner"></span>@endif
          @template.spans(text = row.state())
          @if(!row.action().isEmpty())<code class="action">${row.action()}</code>@endif
        </div>
        <div class="more faint">
          @if(row.attempt() != null)
            <a href="${links.to("/attempt", "id", task.id())}">Attempt ${row.attempt().number()}</a> ${row.spent()}${row.attempt().number() > 1 ? " in total" : ""}
          @elseif(progress != null && !progress.plan().isEmpty())
            <a href="${links.of(progress.plan()).to("/run")}">${progress.done()} of ${progress.total()} tasks</a>
          @elseif(!row.request().isEmpty())
            <form data-action="request"><button name="text" value="${row.request()}" aria-label="Build ${task.id()}">Build</button></form>
          @endif
        </div>
      </li>
    @endfor
    @if(model.hidden() > 0)<li id="more-tasks"><a class="name" href="${links.to("/run", "all", "1")}">Show ${model.hidden()} more tasks</a></li>@endif
  </ul>
  @if(!model.timeline().rows().isEmpty())
    <h2 class="section" id="timeline-heading">Attempts</h2>
    @template.timeline(model = model.timeline(), links = links)
  @endif
`)
