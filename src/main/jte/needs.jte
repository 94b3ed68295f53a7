@import dev.tenon.model.TaskField
@param dev.tenon.board.view.TaskFormData model
@param dev.tenon.board.view.BoardUrls links
<div class="needs wide" role="group" aria-labelledby="needs-label" data-task-url="${links.to("/task")}">
  <p class="caption" id="needs-label">Needs</p>
  <%-- Not type="hidden": such an input forgets its first value, which shows whether it has changed. --%>
  <input name="needs" value="${model.value(TaskField.NEEDS)}" hidden data-changes>
  <ul class="task-links chosen">
    @for(var need : model.needs())
      <li data-need="${need.text()}" data-id="${need.task() == null ? null : need.task().id()}">
        @if(need.task() == null)
          <span class="unknown"><span class="id">${need.text()}</span> <span class="name faint">Not in this plan</span></span>
        @else
          <a href="${links.to("/task", "id", need.task().id())}">@template.taskLabel(task = need.task())</a>
        @endif
        <button type="button" class="remove" aria-label="Remove ${need.text()}">×</button>
      </li>
    @endfor
  </ul>
  <div class="picker">
    <input id="need-search" role="combobox" aria-label="Add a task that this one needs" aria-controls="need-options" aria-expanded="false" aria-autocomplete="list"
           autocomplete="off" spellcheck="false" placeholder="Add a task by id or title">
    <div class="menu" hidden>
      <ul id="need-options" role="listbox" aria-label="Tasks" tabindex="-1">
        !{int number = 0;}
        @for(var task : model.possibleNeeds())
          <li role="option" id="need-option-${number++}" data-id="${task.id()}">@template.taskLabel(task = task)</li>
        @endfor
      </ul>
      <p class="faint"><span role="status" data-matches></span>@if(!model.dependants().isEmpty()) Tasks that depend on ${model.task().id()} are left out, because they would create a cycle.@endif</p>
    </div>
  </div>
</div>
@if(!model.dependants().isEmpty())
  <div class="dependants wide" role="group" aria-labelledby="dependants-label">
    <p class="caption" id="dependants-label">Needed by</p>
    <ul class="task-links">
      @for(var task : model.dependants())
        <li><a href="${links.to("/task", "id", task.id())}">@template.taskLabel(task = task)</a></li>
      @endfor
    </ul>
  </div>
@endif
