@import dev.tenon.board.view.TaskFormData
@import dev.tenon.model.TaskField
@param dev.tenon.board.view.PageFrameView frame
@param TaskFormData model
!{var task = model.task();}
@template.page(frame = frame, title = model.isNew() ? "New task" : task.id(), content = @`
  <form class="task" id="task" data-action="${model.isNew() ? "add" : "edit"}">
    <h1>${model.isNew() ? "New task" : task.id()} @if(!model.isNew())<span class="tag ${task.status().toString()}">${task.status().toString()}</span>@endif</h1>
    @if(!model.reason().isEmpty())<p class="faint">${model.reason()}</p>@endif
    @if(model.isNew())<p class="faint">It will be added to ${frame.boardUrls().plan().isEmpty() ? "the backlog" : frame.boardUrls().plan()}.</p>@endif
    <input type="hidden" name="plan" value="${frame.boardUrls().plan()}">
    <input type="hidden" name="id" value="${task.id()}">
    <input type="hidden" name="version" value="${TaskFormData.version(task)}">
    <label class="wide">Title <input name="title" value="${task.title()}" required autofocus data-changes></label>
    <label class="wide">Description <textarea name="description" rows="5" data-changes>${task.ownDescription()}</textarea></label>
    @if(!task.details().isEmpty())<details class="wide"><summary>More details (edit these in the plan's file)</summary><pre tabindex="0">${task.details()}</pre></details>@endif
    @for(TaskField field : TaskFormData.FIELDS)
      @if(field == TaskField.NEEDS)
        @template.needs(model = model, links = frame.boardUrls())
      @else
        <label class="${field == TaskField.CHECK ? "wide" : field == TaskField.FILES ? "double" : null}">${TaskFormData.label(field)}@if(model.isLocked(field)) (edit these in the plan's file)@endif
          @if(field == TaskField.CHECK)
            <textarea class="code" name="check" rows="2" spellcheck="false" readonly="${model.isLocked(field)}" data-changes>${model.value(field)}</textarea>
          @else
            <input name="${field.toString()}" value="${model.value(field)}" readonly="${model.isLocked(field)}" data-changes>
          @endif
        </label>
      @endif
    @endfor
    @for(String command : task.all(TaskField.RUN))<p class="wide faint" data-run>No agent is used. This task runs <code>${command}</code></p>@endfor
    <div class="notice failed wide" role="alert" data-refusal hidden></div>
    @if(!model.isNew())
      <div class="row wide" role="group" aria-label="Move to">
        <span class="faint">Move to</span>
        @for(var status : TaskFormData.MOVES)
          @if(status != task.status())<button type="button" class="tag ${status.toString()}" data-move="${status.toString()}">${status.toString()}</button>@endif
        @endfor
      </div>
    @endif
    <div class="row wide">
      <button class="primary">${model.isNew() ? "Add" : "Save"}</button>
      <button type="button" data-close>Cancel</button>
      @if(!model.isNew())
        <a href="${frame.boardUrls().to("/plan", "focus", task.id())}">In the graph</a>
        @if(model.attempted())<a href="${frame.boardUrls().to("/attempt", "id", task.id())}">Last attempt</a>@endif
      @endif
    </div>
  </form>
`)
